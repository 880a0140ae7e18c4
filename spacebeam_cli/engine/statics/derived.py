"""The responses that depend on the section too: warping forces, stresses and a bed's pressure."""

from functools import partial

import numpy as np

from spacebeam_cli.engine.member.section_law import COUPLING, WARPING, working_forces
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.stresses import normal_stress, shear_stress
from spacebeam_cli.numerics.arrays import Array, apply_transposed, distinct

_T, _B, _TSV = 3, 6, 7


def in_local_terms(frame: Frame, probes: Probes) -> Array:
    """Weights on N, Vy, Vz, the torque about the shear centre, My, Mz, B and Tsv; or on the six local movements."""
    local, law = np.zeros((probes.size, 8)), frame.members.law
    rows = probes.are(Kind.WARPING_FORCE)
    local[rows] = np.array([np.eye(8)[_B], np.eye(8)[_TSV], np.eye(8)[_T] - np.eye(8)[_TSV]])[probes.component[rows]]
    rows = np.flatnonzero(probes.are(Kind.PRESSURE))
    local[rows, probes.component[rows]] = -law.beds[probes.place[rows], probes.component[rows]]
    for component, stress in enumerate((normal_stress, shear_stress)):
        chosen = probes.are(Kind.STRESS) & (probes.component == component)
        for fibre in distinct(probes.fibre[chosen]).tolist():
            rows, columns = chosen & (probes.fibre == fibre), partial(stress, fibre, bool(frame.model.plane))
            local[rows] = law.at(probes.place[rows], probes.at[rows], probes.before[rows], columns)
    return local


def derived_weights(frame: Frame, probes: Probes) -> Array:
    """Six on the wrench or the twist, one on B and one on χ."""
    local, law = in_local_terms(frame, probes), frame.members.law.at(probes.place, probes.at, probes.before)
    warps = law[:, WARPING] > 0
    # Where the section does not warp, Tsv is the whole torque.
    local[:, _T] += local[:, _TSV] * ~warps
    on_chi = -local[:, _TSV] * warps / np.where(warps, law[:, _T], 1.0)
    statics = frame.geometry.places(probes.place, probes.at, probes.before).statics()
    about_shear_centre = working_forces(law[:, COUPLING] * [1, 1, 0]) @ statics
    to_local = np.where(probes.reads_wrench[:, None, None], about_shear_centre, np.roll(statics, 3, axis=(1, 2)))
    return np.column_stack([apply_transposed(to_local, local[:, :6]), local[:, _B] * warps, on_chi])
