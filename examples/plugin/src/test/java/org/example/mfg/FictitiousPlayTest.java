package org.example.mfg;

import org.mfg.contract.ForwardSolverContract;
import org.mfg.core.ForwardSolver;

class FictitiousPlayTest extends ForwardSolverContract {
    @Override
    protected ForwardSolver solver() {
        return new FictitiousPlay(0.3);
    }
}
