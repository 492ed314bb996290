package org.mfg.experiments.internal.report;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;

/** Plotly as gzip in base64, which a page inflates when it opens. */
final class PlotLibrary {
    static final String SCRIPT = "/META-INF/resources/webjars/plotly.js-dist/3.6.0/plotly.js";

    private static final byte[] GZIP_HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

    /** The local header of a zip entry: its signature, and its length up to the name. */
    private static final int SIGNATURE = 0x04034b50;

    private static final int HEADER = 30;

    private PlotLibrary() {}

    static byte[] base64() throws IOException {
        URL script = PlotLibrary.class.getResource(SCRIPT);
        if (script == null) {
            throw new FileNotFoundException("the plotly.js-dist jar is missing");
        }
        return Base64.getEncoder().encode(gzip(script));
    }

    /** Compressing its 11 MB takes longer than most runs, so the jar's own compressed bytes serve if there are any. */
    static byte[] gzip(URL script) throws IOException {
        Optional<byte[]> ready = script.openConnection() instanceof JarURLConnection jar ? copy(jar) : Optional.empty();
        if (ready.isPresent()) {
            return ready.get();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (InputStream in = script.openStream();
                OutputStream out = new GZIPOutputStream(bytes)) {
            in.transferTo(out);
        }
        return bytes.toByteArray();
    }

    private static Optional<byte[]> copy(JarURLConnection jar) throws IOException {
        ZipEntry entry = jar.getJarEntry();
        byte[] zip;
        try (InputStream in = jar.getJarFileURL().openStream()) {
            zip = in.readAllBytes();
        }
        int start = start(zip, entry.getName().getBytes(StandardCharsets.UTF_8));
        if (start < 0 || entry.getMethod() != ZipEntry.DEFLATED) {
            return Optional.empty();
        }
        int length = (int) entry.getCompressedSize();
        return Optional.of(ByteBuffer.allocate(GZIP_HEADER.length + length + 2 * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(GZIP_HEADER)
                .put(zip, start, length)
                .putInt((int) entry.getCrc())
                .putInt((int) entry.getSize())
                .array());
    }

    /** Where the bytes of an entry begin, which {@link ZipEntry} does not tell; -1 if they are not found. */
    private static int start(byte[] zip, byte[] name) {
        ByteBuffer numbers = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = HEADER; at + name.length <= zip.length; at++) {
            if (numbers.getInt(at - HEADER) == SIGNATURE
                    && numbers.getShort(at - 4) == name.length
                    && Arrays.equals(zip, at, at + name.length, name, 0, name.length)) {
                return at + name.length + Short.toUnsignedInt(numbers.getShort(at - 2));
            }
        }
        return -1;
    }
}
