#!/usr/bin/env python3
"""Baseline forward solver: solve.py CASE.yaml [--linear superlu|spectral|sweep] [--set key=value]...

Linearly implicit Euler on the Hessian Riemannian flow. `superlu` is what a SciPy user writes;
`spectral` and `sweep` are the preconditioners of docs/linear-solves.md (time-dependent games only).
"""
import argparse
import json
import time
from collections.abc import Callable, Sequence

import numpy as np
import scipy.fft as fft
import scipy.sparse as sp
import scipy.sparse.linalg as sla

from game import Array, Game, load_case, rms


def spectral(game: Game, C: sp.spmatrix, M: Array, shift: float) -> Callable[[Array], Array]:
    """Exact inverse for constant coefficients: an FFT in space, a Riccati recursion in time."""
    steps, shape, b = game.slices, game.shape, 1 / game.dt
    waves = [(2 / h * np.sin(np.pi * np.arange(n) / n)) ** 2 for n, h in zip(shape, game.h)]
    symbol = np.sum(np.meshgrid(*waves, indexing="ij"), 0)
    symbol, axes = symbol[..., :shape[-1] // 2 + 1], tuple(range(-len(shape), 0))
    c = np.exp(np.log(np.maximum(C.diagonal(), 1e-12)).reshape(steps, -1).mean(1))
    a, e = b + game.nu * symbol, M.mean() * symbol + shift
    gain, det = np.zeros((2, steps + 1) + symbol.shape)
    for k in reversed(range(steps)):
        det[k] = (c[k] + b * gain[k + 1]) * e + a * a
        gain[k] = (c[k] + b * gain[k + 1]) * b / det[k]

    def apply(v: Array) -> Array:
        r, s = fft.rfftn(v.reshape((2, steps) + shape), axes=axes)
        offset, out, m = np.zeros(gain.shape, complex), np.empty((2,) + r.shape, complex), 0
        for k in reversed(range(steps)):
            r[k] -= b * offset[k + 1]
            offset[k] = ((c[k] + b * gain[k + 1]) * s[k] - a * r[k]) / det[k]
        for k in range(steps):
            out[1, k] = gain[k] * m + offset[k]
            m = out[0, k] = (e * r[k] + a * (s[k] + b * m)) / det[k]
        return fft.irfftn(out, s=shape, axes=axes).ravel()
    return apply


def sweep(game: Game, K: sp.spmatrix, Kfp: sp.spmatrix, E: sp.spmatrix) -> Callable[[Array], Array]:
    """Block Gauss-Seidel: march the HJB block backward, then the Fokker-Planck block forward."""
    n, steps = game.n, game.slices

    def marcher(matrix: sp.spmatrix, order: Sequence[int]) -> Callable[[Array], Array]:
        factors = [sla.splu(matrix[k * n:(k + 1) * n, k * n:(k + 1) * n].tocsc(), "MMD_AT_PLUS_A")
                   for k in range(steps)]

        def march(v: Array) -> Array:
            out, last = np.empty((steps, n)), 0
            for k in order:
                last = out[k] = factors[k].solve(v[k * n:(k + 1) * n] + last / game.dt)
            return out.ravel()
        return march
    backward, forward = marcher(K, range(steps - 1, -1, -1)), marcher(Kfp, range(steps))

    def apply(v: Array) -> Array:
        u = -backward(v[:n * steps])
        return np.r_[forward(v[n * steps:] - E @ u), u]
    return apply


class Linearization:
    """The Jacobian at a state, shifted by the flow's metric over its step; solves by GMRES."""

    def __init__(self, game: Game, M: Array, blocks: Sequence[sp.spmatrix], shift: float, linear: str) -> None:
        C, K, Kfp, E = blocks
        self.game, self.n = game, len(M)
        C, E = C + sp.diags(shift / M), E + (shift + 1e-9 * game.stationary) * sp.identity(self.n)
        rows = [[C, -K], [Kfp, E]]
        if game.stationary:  # one more unknown, lambda, and one more equation, the mass
            ones = np.ones((self.n, 1))
            rows = [rows[0] + [ones], rows[1] + [None], [ones.T / self.n, None, None]]
        self.matrix = sp.bmat(rows).tocsr()
        if linear == "superlu":
            self.lu = sla.splu(self.matrix.tocsc())
            self.precondition = self.lu.solve
        else:
            self.precondition = spectral(game, C, M, shift) if linear == "spectral" else sweep(game, K, Kfp, E)

    def solve(self, b: Array, tolerance: float, transpose: bool = False) -> Array:
        flip = np.where(np.arange(len(b)) // self.n == 1, -1.0, 1.0)  # J^T = flip J flip in a separable potential game
        matrix, precondition = self.matrix, self.precondition
        if transpose:
            matrix = matrix.T
            precondition = ((lambda v: self.lu.solve(v, "T")) if hasattr(self, "lu")
                            else lambda v: flip * self.precondition(flip * v))

        def apply(v: Array) -> Array:
            z = precondition(v)
            out = matrix @ z
            out[:self.n] += self.game.smoothing(z[:self.n])
            return out
        operator = sla.LinearOperator(matrix.shape, apply, dtype=float)
        y, _ = sla.gmres(operator, b, rtol=tolerance, restart=150, maxiter=2)
        return precondition(y)


def solve(game: Game, linear: str = "superlu", start: tuple[Array, Array] | None = None,
          tolerance: float = 1e-9) -> tuple[Array, Array, float, int, float]:
    """Returns M, U, lambda, the steps taken and the residual."""
    n = game.n * game.slices
    M, U = start or (np.full(n, 1 / (game.n * game.cell)), np.zeros(n))
    tau, lam = (1e6 if start else 0.1 if game.stationary else 1.0), 0.0
    for step in range(100):
        r, s, *blocks = game.residual(M, U, blocks=True)
        mean = (M * r).reshape(game.slices, -1).sum(1) * game.cell
        r -= np.repeat(mean, game.n)
        if game.stationary:
            lam, U = -mean[0], U - U.mean()
        else:
            U = U + np.repeat(np.cumsum(mean[::-1])[::-1] * game.dt, game.n)
        residual = max(rms(r), rms(s))
        if not tolerance < residual < 1e12:
            break
        tau *= 4 if residual > 1e-2 else 100
        move = Linearization(game, M, blocks, 1 / tau, linear).solve(-np.r_[r, s, [0.0] * game.stationary], 1e-3)
        ratio = move[:n] / M
        M = M * np.where(ratio > -0.5, 1 + ratio, np.maximum(0.5 * np.exp(np.minimum(2 * ratio + 1, 0)), 0.05))
        M = M / np.repeat(M.reshape(game.slices, -1).sum(1) * game.cell, game.n)
        U = U + move[n:2 * n]
    return M, U, lam, step, residual


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case")
    parser.add_argument("--linear", default="superlu", choices=["superlu", "spectral", "sweep"])
    parser.add_argument("--set", action="append", default=[])
    args = parser.parse_args()
    game = Game(load_case(args.case, args.set))
    began = time.perf_counter()
    M, U, lam, steps, residual = solve(game, args.linear)
    print(json.dumps({"seconds": time.perf_counter() - began, "steps": steps, "residual": residual,
                      "lambda": lam if game.stationary else None, "min-density": M.min(), "max-density": M.max(),
                      "u-first-node-at-start": U[0], "m-first-node-at-end": M[-game.n]}))
