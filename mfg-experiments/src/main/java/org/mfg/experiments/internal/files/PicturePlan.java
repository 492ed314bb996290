package org.mfg.experiments.internal.files;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;

/** A floor plan drawn as a PNG that spans the grid, with x to the right and y upward. Dark pixels are solid. */
public final class PicturePlan implements FloorPlan {
    private static final byte[] MAGIC = {(byte) 0x89, 'P', 'N', 'G'};
    private static final long MOST_PIXELS = 64_000_000;
    private static final double STRETCHED = 1.05;

    private final BitSet dark = new BitSet();
    private final int width;
    private final int height;
    private final Axis across;
    private final Axis up;

    private PicturePlan(BufferedImage image, Grid grid) {
        width = image.getWidth();
        height = image.getHeight();
        across = grid.axis(0);
        up = grid.axis(1);
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                dark.set(row * width + column, darkness(image, column, row) > 0.5);
            }
        }
    }

    public static boolean isPicture(byte[] bytes) {
        return bytes.length > MAGIC.length && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    public static PicturePlan read(byte[] bytes, Grid grid, Consumer<String> warn) {
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            reader.setInput(in, true, true);
            int width = reader.getWidth(0);
            int height = reader.getHeight(0);
            if ((long) width * height > MOST_PIXELS) {
                throw new InvalidInputException(
                        "", "has " + width + " x " + height + " pixels; the limit is " + MOST_PIXELS + " in all");
            }
            double stretch = grid.axis(0).size() / width / (grid.axis(1).size() / height);
            boolean pixelACell =
                    width == grid.axis(0).points() && height == grid.axis(1).points();
            if (Math.max(stretch, 1 / stretch) > STRETCHED && !pixelACell) {
                warn.accept("the picture's " + width + " x " + height
                        + " pixels are stretched over a grid of another shape; see grid.size");
            }
            return new PicturePlan(reader.read(0), grid);
        } catch (IOException e) {
            InvalidInputException broken = new InvalidInputException("", "is not a whole PNG: " + e.getMessage());
            broken.initCause(e);
            throw broken;
        } finally {
            reader.dispose();
        }
    }

    /** From 0 to 1, as it looks on white paper. */
    private static double darkness(BufferedImage image, int column, int row) {
        int pixel = image.getRGB(column, row);
        double light = (0.299 * (pixel >> 16 & 255) + 0.587 * (pixel >> 8 & 255) + 0.114 * (pixel & 255)) / 255;
        if (image.getColorModel().getNumColorComponents() == 1) {
            // Java takes a grey picture's values for linear light, and would brighten them.
            light = image.getRaster().getSample(column, row, 0)
                    / ((1 << image.getColorModel().getComponentSize(0)) - 1.0);
        }
        return (1 - light) * (pixel >>> 24) / 255;
    }

    @Override
    public boolean contains(double x, double y) {
        double right = (x - across.origin()) / across.size();
        double down = 1 - (y - up.origin()) / up.size();
        return right >= 0
                && right <= 1
                && down >= 0
                && down <= 1
                && !dark.get(pixel(down, height) * width + pixel(right, width));
    }

    /** A place on the line between two pixels falls to the same one, however it was rounded. */
    private static int pixel(double share, int pixels) {
        return Math.min(pixels - 1, (int) (share * pixels + 1e-6));
    }

    @Override
    public boolean separates(double[] from, double[] to) {
        int looks = (int) Math.ceil(
                Math.abs(to[0] - from[0]) / across.size() * width + Math.abs(to[1] - from[1]) / up.size() * height);
        return IntStream.range(1, looks)
                .anyMatch(i ->
                        !contains(from[0] + (to[0] - from[0]) * i / looks, from[1] + (to[1] - from[1]) * i / looks));
    }
}
