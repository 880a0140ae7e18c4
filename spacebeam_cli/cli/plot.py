from typing import TYPE_CHECKING

import click

from spacebeam_cli.cli import options
from spacebeam_cli.cli.drawing import FIGURE_FORMATS, missing_glyphs, require_matplotlib
from spacebeam_cli.model.errors import ModelError, UnstableError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from spacebeam_cli.output.tables.focus import Focus
    from spacebeam_cli.results.results import Results

KINDS = ("model", "forces", "deflection", "influence", "envelope", "stress", "tendons", "surface", "modes", "buckling")


@click.command(
    epilog=options.example("plot bridge.yaml -o model.svg", "plot bridge.yaml --kind forces --case dead -o dead.png")
)
@options.model
@click.option("--kind", type=click.Choice(KINDS, case_sensitive=False), default="model", show_default=True)
@click.option("--case", metavar="NAME", help="The case to draw. Default: the first that suits the kind.")
@options.span
@options.component
@options.response
@click.option(
    "--format",
    "form",
    type=click.Choice(FIGURE_FORMATS, case_sensitive=False),
    help="Default: from the extension of -o, else svg.",
)
@options.sagging
@options.output
@options.strict
def plot(
    model: str,
    kind: str,
    case: str | None,
    spans: tuple[str, ...],
    components: tuple[str, ...],
    responses: tuple[str, ...],
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """Draw the model or its results, as SVG, PNG or PDF.

    --response chooses the lines of --kind influence, or the surface. An unstable structure still gets its model
    figure, with exit status 3. MODEL may be - for standard input.
    """
    extension = options.extension(output)
    if (form := form or extension or "svg") not in FIGURE_FORMATS:
        raise click.UsageError(f"a figure cannot be written as .{extension}; name it .svg, .png or .pdf")
    if responses and kind not in ("influence", "surface"):
        raise click.UsageError("--response chooses influence lines; add `--kind influence`")
    if spans and kind not in ("forces", "envelope", "stress", "influence"):
        raise click.UsageError("--span applies to `--kind forces`, `envelope`, `stress` and `influence`")
    if components and kind not in ("forces", "envelope", "stress"):
        raise click.UsageError("--component applies to `--kind forces`, `envelope` and `stress`")
    require_matplotlib()
    from spacebeam_cli.cli import job
    from spacebeam_cli.cli.narrowing import chosen_focus
    from spacebeam_cli.output import files
    from spacebeam_cli.output.figures import style
    from spacebeam_cli.output.figures.model_figure import model_figures

    structure = job.read(model)
    focus = chosen_focus(structure, spans, components)
    for name in focus.components:
        if name in ("Fx", "Fy", "Fz", "Mx") or (name in ("sigma", "tau")) != (kind == "stress"):
            cure = "`--kind stress` draws stresses, and `forces` and `envelope` section forces and movements"
            raise click.UsageError(f"--kind {kind} cannot draw {name}; {cure}")
    if focus.spans:
        structure = structure._replace(influence=structure.influence._replace(spans=focus.spans))
    try:
        results = job.analyse(structure)
    except UnstableError:
        if kind == "model":
            with missing_glyphs(), style.styled():
                files.write(output, style.saved(model_figures(structure, None)[0], form), [model])
        raise
    with missing_glyphs() as missing, style.styled():
        picture = style.saved(_figure(results, kind, [case] if case else [], focus, responses), form)
    if missing and form != "svg":
        results.warnings.append(f"{structure.source}: the font lacks some characters of the names; SVG shows them all")
    job.deliver(results, picture, model, output, strict)


def _figure(results: "Results", kind: str, asked: list[str], focus: "Focus", responses: tuple[str, ...]) -> "Figure":
    from spacebeam_cli.cli import job
    from spacebeam_cli.model.loads import Prestress
    from spacebeam_cli.output.figures.deflection_figure import deflection_figures
    from spacebeam_cli.output.figures.kinds import (
        MOST_INFLUENCE_LINES,
        force_figures,
        influence_figures,
        lines_worth_drawing,
        stress_figures,
    )
    from spacebeam_cli.output.figures.model_figure import model_figures
    from spacebeam_cli.output.figures.tendon_figure import MOST_TENDONS, tendon_figure
    from spacebeam_cli.output.tables.summary import stressed_cases

    model = results.model
    if kind == "model":
        return model_figures(model, next(iter(job.chosen_cases(results, asked, model.loads.__contains__)), None))[0]
    if kind == "deflection":
        return deflection_figures(results, job.static_cases(results, asked)[0])[0]
    if kind in ("modes", "buckling"):
        from spacebeam_cli.model.model import OWN_WEIGHT
        from spacebeam_cli.output.figures.mode_figure import mode_figure

        if kind == "modes":
            return mode_figure(model, results.eigen.modes(next(iter(asked), OWN_WEIGHT), 6), False)
        return mode_figure(
            model,
            results.eigen.buckling(job.single_cases(results, asked, "`buckling`", model.combinations)[0], 4),
            True,
        )
    if kind == "surface":
        from spacebeam_cli.output.figures.surface_figure import surface_figure

        cases = job.chosen_cases(
            results, asked, lambda case: case in model.moving and bool(model.moving[case].carriageway)
        )
        driven = [
            model.moving[part].carriageway for case in cases[:1] for part in model.parts(case) if part in model.moving
        ]
        name = next(filter(None, driven if cases else model.carriageways), None)
        if not name or len(responses) != 1:
            raise ModelError(
                f"{model.source}: a surface needs one --response, and a carriageway that the case drives on; give those"
            )
        return surface_figure(results, name, results.responses(responses)[0], next(iter(cases), None))
    if kind == "tendons":
        stressed = (
            load
            for case in job.chosen_cases(results, asked, bool)
            for part in model.parts(case)
            for load in model.loads.get(part, ())
        )
        names = list(
            dict.fromkeys(load.tendon for load in stressed if isinstance(load, Prestress)) if asked else model.tendons
        )
        if not names:
            raise ModelError(
                f"{model.source}: there is no tendon to draw; add `tendons`, or name a case that stresses one"
            )
        if len(names) > MOST_TENDONS:
            results.note(f"{MOST_TENDONS} of {len(names)} tendons are drawn; choose others with --case")
        return tendon_figure(model, names[:MOST_TENDONS])
    if kind == "stress":
        if not (cases := model.design_cases(job.chosen_cases(results, asked, lambda _: True))):
            raise ModelError(f"{model.source}: the model has no load case; add `loads`")
        if not (whole := stressed_cases(model, cases)):
            results.note(f"case {cases[0]} holds only a part of the prestress, so the concrete's stresses differ")
        return stress_figures(results, (whole or cases)[0], focus)[0]
    if kind != "influence":
        return force_figures(
            results, (job.static_cases if kind == "forces" else job.enveloped_cases)(results, asked)[0], focus
        )[0]
    if len(responses) > MOST_INFLUENCE_LINES:
        raise ModelError(f"a figure holds at most {MOST_INFLUENCE_LINES} influence lines; give fewer --response")
    lines = list(responses) or [response.text for response in results.influence_responses]
    drawn = lines if responses else lines_worth_drawing(results, lines)
    if len(drawn) < len(lines):
        results.note(f"{len(drawn)} of {len(lines)} lines are drawn; choose others with --response")
    return influence_figures(results, drawn)[0]
