"""The independent forces of each span, once its releases are allowed for.

A span's basic forces q are the wrench that its end joint exerts on it. With loads of resultant W,
q = basis · y + particular · W meets every release for any y.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.engine.member.section_law import COMPLIANCE, SectionLaw
from spacebeam_cli.model.errors import UnstableError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.structure import SECTION_FORCES, in_plane
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, levers
from spacebeam_cli.numerics.rank import DEPENDENT

_TORSION_AT_START, _TORSION_AT_END = 3, 9


class BasicForces(NamedTuple):
    basis: Array  # span × 6 × 6; a column is zero where a release takes a force away
    rigid: Array  # span × 6: the columns that deform nothing
    particular: Array
    spinning: Array  # the bars that are free to turn about their own axis
    acting: Array  # span × 6: the section forces that belong to the problem

    @property
    def present(self) -> Array:
        return np.asarray(self.basis.any(axis=1))


def basic_forces(model: Model, geometry: Geometry, law: SectionLaw) -> BasicForces:
    """Each span is measured by its own length here, so that a short one is judged as sharply as a long one."""
    acting = np.ones((len(model.spans), 6), bool)
    if model.plane:
        acting = np.array([in_plane(span.curve.axes, model.plane) for span in model.spans])
    released = np.array([span.released for span in model.spans]) & np.tile(acting, 2)  # span × 12 end forces
    # Two releases of a straight bar's torque say the same thing, so one is enough.
    spinning = released[:, _TORSION_AT_START] & released[:, _TORSION_AT_END] & (geometry.sweeps == 0)
    released[spinning, _TORSION_AT_START] = False

    own = levers(geometry.lengths)
    end_forces = geometry.at_ends().statics() * own[:, None, None, :] / own[:, None, :, None]
    end_forces = end_forces.reshape(-1, 12, 6)  # span × end force × q
    allowed, particular = _meeting_releases(model, end_forces, released, acting)
    in_connections = end_forces * (np.array([span.connections for span in model.spans]) > 0)[:, :, None]
    rigid = _rigid_projector(geometry, law, np.eye(6) - allowed + in_connections.mT @ in_connections)

    # The flexible columns come first, and the rigid ones last.
    rigid_basis = _sparse_basis(rigid)
    rigid_count = rigid_basis.any(axis=1).sum(axis=1)
    basis = (_sparse_basis(allowed - rigid) + rigid_basis[:, :, ::-1]) * own[:, :, None]
    sizes = np.linalg.norm(basis / levers(geometry.scale)[:, None], axis=1, keepdims=True)
    return BasicForces(
        basis=basis / np.where(sizes > 0, sizes, 1.0),
        rigid=np.arange(6) >= 6 - rigid_count[:, None],
        particular=particular * own[:, :, None] / own[:, None, :],
        spinning=spinning,
        acting=acting,
    )


def _meeting_releases(model: Model, end_forces: Array, released: Array, acting: Array) -> tuple[Array, Array]:
    """Two arrays of span × 6 × 6.

    The first projects onto the q that leave every released force zero. The second gives the q that cancels the
    loads' resultant in the forces released at the start.
    """
    allowed, particular = acting[:, None, :] * np.eye(6), np.zeros((len(acting), 6, 6))
    if (hinged := np.flatnonzero(released.any(axis=1))).size:
        conditions = end_forces[hinged] * released[hinged, :, None]
        _require_stable(model, hinged, conditions, released)
        inverse = np.linalg.pinv(conditions, rcond=DEPENDENT)
        allowed[hinged] -= inverse @ conditions
        particular[hinged] = -inverse[:, :, :6] @ conditions[:, :6]
    return allowed, particular


def _require_stable(model: Model, spans: Array, conditions: Array, released: Array) -> None:
    ranks = (np.linalg.svd(conditions, compute_uv=False) > DEPENDENT).sum(axis=1)
    for index, matrix in zip(*(array[ranks < released[spans].sum(axis=1)] for array in (spans, conditions))):
        rows, span = np.flatnonzero(released[index]), model.spans[index]
        loose = rows[np.abs(np.linalg.svd(matrix[rows])[0][:, -1]) > 1e-6]
        names = ", ".join(f"{SECTION_FORCES[row % 6]} at its {'end' if row >= 6 else 'start'}" for row in loose)
        raise UnstableError(
            f"{model.where('spans', span.name)}: the structure is unstable: span {span.name} can move between joints "
            f"{model.joints[span.start].name} and {model.joints[span.end].name}, because it is released in {names}; "
            "remove one of these releases"
        )


def _rigid_projector(geometry: Geometry, law: SectionLaw, excluded: Array) -> Array:
    """Onto the forces that strain no flexible mode anywhere along the span."""
    stretches, flexible = law.stretches, law.at_starts[:, COMPLIANCE] > 0
    suspect = np.ones(len(excluded), bool)
    suspect[stretches.span[flexible[:, [0, 3, 4, 5]].all(axis=1)]] = False
    projector = np.zeros_like(excluded)
    if suspect.any():
        part = np.flatnonzero(suspect[stretches.span])
        span = stretches.span[part]
        own = levers(geometry.lengths[span])
        statics = geometry.places(span[:, None], stretches.fractions(chebyshev.nodes(7), part)).statics()
        strains = (statics * own[:, None, None, :] * (flexible[part] / own)[:, None, :, None]).reshape(len(part), -1, 6)
        energy = excluded.copy()
        np.add.at(energy, span, strains.mT @ strains)
        values, vectors = np.linalg.eigh(energy[suspect])
        projector[suspect] = (vectors * (values < 1e-13)[:, None, :]) @ vectors.mT
    return projector


def _sparse_basis(projectors: Array) -> Array:
    """Orthonormal columns by pivoted Cholesky. Unlike eigenvectors, they never mix stiff and soft modes needlessly."""
    rest, basis, every = projectors.copy(), np.zeros_like(projectors), np.arange(len(projectors))
    for column in range(6):
        diagonal = np.round(rest.diagonal(axis1=1, axis2=2), 6)
        if not diagonal.any():
            break
        pivot = diagonal.argmax(axis=1)
        size = rest[every, pivot, pivot][:, None]
        vector = np.where(size > 0.01, rest[every, :, pivot] / np.sqrt(np.maximum(size, 0.01)), 0.0)
        basis[:, :, column] = np.where(np.abs(vector) > 1e-14, vector, 0.0)
        rest -= vector[:, :, None] * vector[:, None, :]
    return basis
