package org.mfg.discretization.internal;

import java.util.Arrays;
import org.mfg.core.Hamiltonian;

/** Room for a Hamiltonian's value and derivatives on one slice. */
final class HamiltonianValues implements Hamiltonian.Values {
    private final double[][] fields;

    /** The scale of q, for a Hamiltonian that must tell a nearly flat u. */
    double squareScale = 1;

    HamiltonianValues(int nodes) {
        fields = new double[5][nodes];
    }

    void clear() {
        for (double[] field : fields) {
            Arrays.fill(field, 0);
        }
    }

    @Override
    public double[] h() {
        return fields[0];
    }

    @Override
    public double[] dq() {
        return fields[1];
    }

    @Override
    public double[] dqq() {
        return fields[2];
    }

    @Override
    public double[] dm() {
        return fields[3];
    }

    @Override
    public double[] dqm() {
        return fields[4];
    }
}
