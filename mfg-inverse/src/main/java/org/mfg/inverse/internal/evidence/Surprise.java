package org.mfg.inverse.internal.evidence;

/**
 * How far one value lies from what all other measurements predict.
 *
 * @param deviations in standard deviations of that prediction and the noise
 * @param miss in the values' own unit
 */
public record Surprise(double deviations, double miss) {}
