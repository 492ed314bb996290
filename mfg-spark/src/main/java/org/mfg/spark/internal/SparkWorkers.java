package org.mfg.spark.internal;

import com.google.inject.Injector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Plugins;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.sweep.Workers;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/** Spark's executors: one job, with one task a run. Each folder is written as it comes back, so a crash loses few. */
public final class SparkWorkers implements Workers {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** Spark's default for {@code spark.task.maxFailures}. */
    private static final int ATTEMPTS = 4;

    @Override
    public void run(Batch batch, Injector services) {
        StopSignal stop = services.getInstance(StopSignal.class);
        if (Parallel.threads() != Runtime.getRuntime().availableProcessors()) {
            services.getInstance(Terminal.class).warning("--threads has no effect on Spark; use its --executor-cores");
        }
        try (JavaSparkContext spark = connect()) {
            Shipping shipping =
                    new Shipping(spark, services.getInstance(Plugins.class).jars());
            List<RunTask> tasks = new ArrayList<>();
            for (int run : batch.runs()) {
                if (stop.isRaised()) {
                    return;
                }
                tasks.add(shipping.pack(batch.plan().load(run), batch.folder().of(run), batch.reports()));
            }
            await(submit(spark, tasks, batch), stop);
        } catch (IllegalStateException e) {
            // Spark shuts down by itself on the signal that stops the sweep.
            if (!stop.isRaised()) {
                throw e;
            }
        }
    }

    /** Scala throws checked exceptions without declaring them. */
    private static JavaSparkContext connect() {
        SparkConf conf = new SparkConf()
                .setIfMissing("spark.log.level", "WARN")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                // The limit is on the sum of all results, and the driver keeps none of them.
                .setIfMissing("spark.driver.maxResultSize", "0");
        try {
            return new JavaSparkContext(conf);
        } catch (Exception e) {
            throw Failure.badInput("Spark did not start: " + e.getMessage(), e);
        }
    }

    private static FutureAction<BoxedUnit> submit(JavaSparkContext spark, List<RunTask> tasks, Batch batch) {
        List<Object> partitions =
                IntStream.range(0, tasks.size()).<Object>mapToObj(i -> i).toList();
        return spark.sc()
                .submitJob(
                        spark.parallelize(tasks, tasks.size()).rdd(),
                        new RunTask.Call(spark.getConf().getInt("spark.task.maxFailures", ATTEMPTS)),
                        CollectionConverters.asScala(partitions).toSeq(),
                        (Object partition, Map<String, byte[]> files) -> {
                            int i = (Integer) partition;
                            int run = batch.runs().get(i);
                            Shipping.unpack(tasks.get(i), files, batch.folder().of(run));
                            batch.ended().accept(run);
                            return BoxedUnit.UNIT;
                        },
                        () -> BoxedUnit.UNIT);
    }

    private static void await(FutureAction<BoxedUnit> job, StopSignal stop) {
        while (!job.isCompleted() && !stop.isRaised()) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        if (!stop.isRaised() && job.value().get().isFailure()) {
            Throwable fault = job.value().get().failed().get();
            throw fault.getCause() instanceof Failure failure
                    ? failure
                    : Failure.badInput(
                            "Spark gave up: " + fault.getMessage() + "; the same command goes on from here", fault);
        }
    }
}
