"""The Clifford and local Clifford operators of arXiv:2303.13304v3, and their unitaries."""
