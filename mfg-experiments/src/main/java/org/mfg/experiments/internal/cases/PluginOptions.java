package org.mfg.experiments.internal.cases;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.yaml.Section;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.experiments.internal.yaml.Shape;
import org.mfg.experiments.internal.yaml.Shapes;

/** Between a plugin's options record and the keys of a case file. */
public final class PluginOptions {
    private PluginOptions() {}

    public static List<Section.Key> keys(Plugin<?, ?> plugin) {
        List<Section.Key> keys = new ArrayList<>();
        for (RecordComponent component : plugin.options().getRecordComponents()) {
            Option option = component.getAnnotation(Option.class);
            Shape shape = shape(component.getGenericType(), plugin.name() + "." + key(component));
            keys.add(Section.key(
                    key(component),
                    shape,
                    option == null ? "" : option.byDefault(),
                    option == null ? "" : option.help()));
        }
        return keys;
    }

    private static String key(RecordComponent component) {
        return component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    private static Shape shape(Type type, String option) {
        if (type instanceof ParameterizedType list && list.getRawType().equals(List.class)) {
            return Shapes.listOf(shape(list.getActualTypeArguments()[0], option));
        }
        return switch (type.getTypeName()) {
            case "int", "java.lang.Integer" -> Shapes.INTEGER;
            case "double", "java.lang.Double" -> Shapes.NUMBER;
            case "boolean", "java.lang.Boolean" -> Shapes.BOOLEAN;
            case "java.lang.String" -> Shapes.TEXT;
            case "org.mfg.discretization.Formula" -> Shapes.FORMULA;
            default ->
                throw Failure.badInput("the plugin option " + option + " is a " + type.getTypeName()
                        + "; options are int, double, boolean, String, Formula or lists of these");
        };
    }

    /** What the plugin makes of values that were read with its {@link #keys}. */
    static <O extends Record> Object create(Plugin<?, O> plugin, Settings values) {
        RecordComponent[] components = plugin.options().getRecordComponents();
        Class<?>[] types = Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
        Object[] arguments = Stream.of(components)
                .map(component -> convert(values.get(key(component)), component.getGenericType()))
                .toArray();
        try {
            Constructor<O> constructor = plugin.options().getDeclaredConstructor(types);
            constructor.trySetAccessible();
            return plugin.create(constructor.newInstance(arguments));
        } catch (InvalidInputException e) {
            throw e;
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            Throwable cause = e instanceof InvocationTargetException ? requireNonNull(e.getCause()) : e;
            throw cause instanceof InvalidInputException invalid
                    ? invalid
                    : new InvalidInputException("", String.valueOf(cause.getMessage()));
        }
    }

    private static Object convert(Object value, Type type) {
        if (type instanceof ParameterizedType list) {
            return ((List<?>) value)
                    .stream()
                            .map(item -> convert(item, list.getActualTypeArguments()[0]))
                            .toList();
        }
        if (type.equals(Formula.class)) {
            return Formula.parse(value.toString());
        }
        return value instanceof Long whole ? (Object) whole.intValue() : value;
    }
}
