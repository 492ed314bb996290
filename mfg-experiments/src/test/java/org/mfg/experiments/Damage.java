package org.mfg.experiments;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Random;

/** Random damage to a file, for property tests. */
public final class Damage {
    private static final byte[] TELLING = ",;\t \n\r\"'.-+e0019#%:[]{}()&*!|>x".getBytes(StandardCharsets.US_ASCII);

    private Damage() {}

    /** The usual number of trials, or that of {@code -Dmfg.fuzz}. */
    public static int trials(int usual) {
        return Integer.getInteger("mfg.fuzz", usual);
    }

    /** A copy with a few stretches removed, repeated or replaced. */
    public static byte[] to(byte[] clean, Random random) {
        byte[] bytes = clean;
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            int at = random.nextInt(bytes.length);
            int end = Math.min(bytes.length, at + random.nextInt(random.nextInt(5) == 0 ? 60 : 3));
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.write(bytes, 0, at);
            switch (random.nextInt(6)) {
                case 0 -> out.write(random.nextInt(256));
                case 1 -> out.write(bytes, at / 2, Math.min(20, at - at / 2));
                case 2, 3, 4 -> out.write(TELLING[random.nextInt(TELLING.length)]);
                default -> end = random.nextInt(10) == 0 ? bytes.length : end;
            }
            out.write(bytes, end, bytes.length - end);
            bytes = out.toByteArray();
        }
        return bytes;
    }
}
