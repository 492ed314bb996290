package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.experiments.internal.Failure;

class VariationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a=1, 2.5 ,-3                       | 1; 2.5; -3
            a=1..3,7,-2..-1                    | 1; 2; 3; 7; -2; -1
            a=[8, 8],[16, 16]                  | [8, 8]; [16, 16]
            a={b: [1, 2], c: 3},null           | {b: [1, 2], c: 3}; null
            a=max(x, 0),min(x, max(y, 1))      | max(x, 0); min(x, max(y, 1))
            a="b,]\\"",'c,''d'                 | "b,]\\""; 'c,''d'
            a={file: it's.csv},../b=c.csv      | {file: it's.csv}; ../b=c.csv
            """)
    void splitsAtTheCommasBetweenValues(String flag, String values) {
        assertThat(Variation.parse(List.of(flag), List.of()))
                .containsExactly(new Variation("a", List.of(values.split("; ", -1))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            seed                | expected key.path=a,b,c
            =1                  | expected key.path=a,b,c
            a=                  | a value is empty
            a=1,,2              | a value is empty
            a=1..3,2            | the value '2' is repeated
            a=5..1              | a range counts up in whole numbers
            a=0.1..0.5          | a range counts up in whole numbers
            a=1..10..2          | a range counts up in whole numbers
            a=1..99999999999    | a sweep has at most 1000000 runs
            a=[1, 2             | a closing ] is missing
            a=(1]               | the ] closes nothing
            a="b                | a closing " is missing
            """)
    void namesTheFlagAndTheCause(String flag, String cause) {
        assertThatThrownBy(() -> Variation.parse(List.of(flag), List.of()))
                .isInstanceOf(Failure.class)
                .hasMessageStartingWith("--vary '" + flag + "': " + cause);
    }

    @Test
    void aKeyMayRefineAnEarlierOneButNotReplaceIt() {
        assertThat(Variation.parse(List.of("a.b={},null", "a.b.c=1,2"), List.of("a={}")))
                .hasSize(2);
        assertThatThrownBy(() -> Variation.parse(List.of("a.b=1,2", "a={},null"), List.of()))
                .hasMessage("--vary a would replace what --vary a.b gives");
        assertThatThrownBy(() -> Variation.parse(List.of("a[0]=1,2"), List.of("a.0=3")))
                .hasMessage("--vary a[0] would replace what --set a.0 gives");
    }
}
