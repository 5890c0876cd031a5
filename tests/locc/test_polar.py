"""The kernel for polar factors, against SciPy."""

import numpy as np
import pytest
from scipy import linalg

from catalog.locc.numerics.polar import polar


@pytest.mark.parametrize("shape", [(1, 1), (4, 4), (4, 6), (12, 5), (1, 7), (8, 24), (9, 10)])
@pytest.mark.parametrize("spread", [1, 1e-7])
def test_the_factor_is_scipys(shape, spread):
    random = np.random.default_rng(0)
    matrices = random.normal(size=(3, 2, *shape, 2)) @ [1, 1j]
    matrices[..., 0, :] *= spread
    expected = [[linalg.polar(matrix)[0] for matrix in row] for row in matrices]
    assert np.abs(polar(matrices) - expected).max() < 1e-13 / spread


@pytest.mark.parametrize("rank", [0, 1, 3])
def test_a_singular_matrix_still_gets_a_nearest_isometry(rank):
    random = np.random.default_rng(rank)
    matrices = (random.normal(size=(20, 4, rank, 2)) @ [1, 1j]) @ random.normal(size=(rank, 6))
    for matrix, factor in zip(matrices, polar(matrices), strict=True):
        assert np.allclose(factor @ factor.conj().T, np.eye(4))
        assert np.isclose(np.vdot(factor, matrix).real, linalg.svdvals(matrix).sum())
