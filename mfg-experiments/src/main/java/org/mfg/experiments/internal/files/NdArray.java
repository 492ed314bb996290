package org.mfg.experiments.internal.files;

/** An array of any shape, in C order. */
public record NdArray(int[] shape, double[] values) {
    public static NdArray of(double... values) {
        return new NdArray(new int[] {values.length}, values);
    }
}
