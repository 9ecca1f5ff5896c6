"""The top of the report: how the study went, and its numbers."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from .figures.calibration import Feature, features
from .figures.convergence import refinements
from .figures.maps import axes_of, best_of
from .figures.well import OPERATIONS
from .markup import Markup, join, table, tag
from .results import Results, in_order, main_scalars, scalar_label, union
from .units import rounded

PUBLISHED = ("This is the published formulation, which reproduces the paper: it lifts a spinning "
             "string off the wall once a turn. For a real well, use formulation = objective.")


def _notice(kind: str, lead: str, text: str) -> Markup:
    return tag("p", tag("strong", lead), " ", text, class_=f"notice {kind}")


def _causes(results: Results) -> str:
    if "samples/status" not in results:
        return ""
    status = results["samples/status"]
    meanings = results.text("flag_meanings", "samples/status").split()
    return " (" + ", ".join(f"{meaning}: {np.sum(status == code)}"
                            for code, meaning in enumerate(meanings)
                            if code in status and meaning not in ("finished", "not_run")) + ")"


def notices(results: Results) -> Iterator[Markup]:
    total, finished, failed = (results.attribute(name, default=0)
                               for name in ("realizations", "finished", "failed"))
    partial = results.attribute("partial", default=0)
    if partial:
        yield _notice("bad", "Partial.", f"{total - finished - failed} of {total} realizations "
                      "have not been run. Add --resume to the study's command to go on.")
    if failed:
        yield _notice("bad", "Failures.", f"{failed} of {total} realizations failed"
                      f"{_causes(results)}. They are in none of the statistics.")
    if total and finished == total:
        yield _notice("good", "Complete.", f"{finished} of {total} realizations finished, and "
                      "none failed.")
    if "nominal" in results and results.text("status", "nominal") != "finished":
        yield _notice("bad", "The nominal run failed",
                      f"({results.text('status', 'nominal')}). Its curves end there.")
    for warning in results.text("warnings").splitlines():
        if not (partial and warning.startswith("these results are partial")):
            yield _notice("warning", "Warning:", warning)
    if results.text("formulation") == "published":
        yield _notice("note", "Note.", PUBLISHED)


def _with_error(value: float, error: float) -> str:
    if not error > 1e-9 * abs(value):
        return rounded(value)
    return f"{rounded(value, error)} ± {rounded(error, error)}"


def _card(name: str, value: str, units: str, detail: str = "") -> Markup:
    return tag("div", tag("div", name), tag("div", tag("b", value), " ", units, class_="value"),
               tag("small", detail), class_="card")


def _cards(cards: Iterable[Markup]) -> Markup:
    return tag("div", *cards, class_="cards")


def _single_card(results: Results, path: str, where: object = ()) -> Markup:
    label = results.label(path)
    return _card(label.name, rounded(float(results.read(path, where))), label.units)


def _mean_card(results: Results, scalar: str, mean: float, error: float, what: str) -> Markup:
    label = results.scalar_label(scalar)
    return _card(label.name, rounded(mean, error), label.units,
                 f"± {rounded(error, error)} ({what})" if error > 1e-9 * abs(mean) else "")


def _scalar_table(files: list[Results], scalars: Sequence[str], headings: Sequence[str],
                  cells: Callable[[str], Sequence[str]]) -> Markup:
    """The main scalars, and the others behind a click."""
    shown = union([main_scalars(files), *(results.headlines for results in files)])

    def rows(main: bool) -> Markup:
        return table(["result", *headings],
                     ([scalar_label(files, scalar).axis(), *cells(scalar)] for scalar in scalars
                      if (scalar in shown) == main))

    others = rows(False) and tag("details", tag("summary", "The other results"), rows(False))
    return join([rows(True), others])


def _summary(results: Results) -> Iterator[Markup]:
    def read(scalar: str, *names: str) -> list[float]:
        return [results.number(f"summary/{scalar}/{name}") for name in names]

    def cells(scalar: str) -> list[str]:
        mean, error, std, lower, upper = read(scalar, "mean", "half_width", "std", "lower", "upper")
        row = [_with_error(mean, error), rounded(std, std) if results.varies(scalar) else "–",
               f"{rounded(lower, std)} to {rounded(upper, std)}" if results.varies(scalar) else "–",
               rounded(results.number(f"nominal/{scalar}"), error)]
        if "convergence/n" in results:
            needed = results.number(f"convergence/{scalar}/needed")
            row.append(f"{needed:.0f}" if needed < 1e7 else rounded(needed))
        return row

    yield _cards(_mean_card(results, scalar, read(scalar, "mean")[0], read(scalar, "half_width")[0],
                            "95 % interval") for scalar in results.headlines)
    headings = ["mean, 95 % interval", "deviation",
                f"{100 * results.attribute('envelope'):g} % of realizations", "nominal"]
    yield _scalar_table([results], results.scalars("summary", "mean"),
                        headings + ["n for the tolerance"] * ("convergence/n" in results), cells)


def _nominal_scalars(results: Results) -> list[str]:
    return in_order([results], results.single_values("nominal"))


def _nominal(results: Results) -> Iterator[Markup]:
    yield _cards(_single_card(results, f"nominal/{scalar}") for scalar in results.headlines)
    yield _scalar_table([results], _nominal_scalars(results), ["nominal"],
                        lambda scalar: [rounded(results.number(f"nominal/{scalar}"))])


def _map(results: Results) -> Iterator[Markup]:
    best, objective = best_of(results), results.text("objective", "map")
    admissible, robust = results["map/admissible"], results.attribute("realizations", "map") > 0
    goal = "lowest" if results.text("goal", "map") == "min" else "highest"
    risk = f", at a risk of {100 * results.attribute('risk', 'map'):g} %" if robust else ""
    yield tag("p", f"Sought: the {goal} {results.scalar_label(objective).name}. Constraint: "
              f"{results.text('constraint', 'map')}{risk}. Admissible: {admissible.sum():.0f} of "
              f"{admissible.size} points.")
    if not best:
        yield _notice("bad", "No best point.", "No point of the window is admissible.")
        return

    def at_best(name: str) -> float:
        return float(results.read(f"map/{name}", best))

    cards = [_single_card(results, axis, index) for axis, index in zip(axes_of(results), best)]
    cards.append(_mean_card(results, objective, at_best(objective), at_best(f"{objective}_error"),
                            "standard error"))
    if robust:
        cards.append(_card("chance of breaking a constraint",
                           f"{at_best('failure_probability'):.3g}", "%",
                           f"at most {at_best('failure_probability_upper'):.3g} (95 % interval)"))
    yield tag("h3", "The best point")
    yield _cards(cards)
    if any(size > 1 and index in (0, size - 1) for index, size in zip(best, admissible.shape)):
        yield _notice("note", "Note.", "The best point lies on the edge of the window, so there "
                      "may be a better one beyond it.")
    scalars = [name for name in results.members("map")
               if f"map/{name}_error" in results and name != "failure_probability"]
    heading = "mean ± standard error" if robust else "value"
    yield _scalar_table([results], in_order([results], scalars), [heading],
                        lambda name: [_with_error(at_best(name), at_best(f"{name}_error"))])


def _budget(results: Results) -> Iterator[Markup]:
    def mean(scalar: str) -> tuple[float, float]:
        return (results.number(f"budget/{scalar}/mean"),
                results.number(f"budget/{scalar}/sampling_error"))

    def cells(scalar: str) -> list[str]:
        changes = zip(results[f"budget/{scalar}/effect"], results[f"budget/{scalar}/half_width"])
        return [_with_error(*pair) for pair in (mean(scalar), *changes)]

    yield _cards(_mean_card(results, name, *mean(name), "95 % interval")
                 for name in results.headlines)
    changes = [f"change with {name}" for name in refinements(results)]
    yield _scalar_table([results], results.scalars("budget", "mean"),
                        ["mean, 95 % interval", *changes], cells)


def _sensitivity(results: Results) -> Iterator[Markup]:
    names = results.names("sensitivity/parameter")

    def share(path: str, where: object = ()) -> str:
        value, lower, upper = (100 * float(results.read(path + end, where))
                               for end in ("", "_lower", "_upper"))
        if not math.isfinite(upper - lower):
            return "–"
        return f"{round(value)} % ({round(lower)} to {round(upper)})".replace("-", "−")

    def cells(scalar: str) -> list[str]:
        group = f"sensitivity/{scalar}"
        leader = int(np.nan_to_num(results[f"{group}/total"], nan=-1).argmax())
        return [names[leader], share(f"{group}/first", leader), share(f"{group}/total", leader),
                share(f"{group}/chaos")]

    scalars = [scalar for scalar in results.scalars("sensitivity", "chaos")
               if np.isfinite(results[f"sensitivity/{scalar}/chaos"])]
    if not scalars:
        yield tag("p", "No result varies, so there are no indices.")
        return
    yield tag("p", "Shares of each result's variance, with their 95 % intervals.")
    yield _scalar_table([results], scalars,
                        ["leading parameter", "first order", "total", "chaos"], cells)


def _calibration(results: Results) -> Iterator[Markup]:
    share = float(results.attribute("envelope"))
    band = f"{100 * share:g} % band"

    def interval(lower: float, median: float, upper: float) -> list[str]:
        digit = (upper - lower) / 2
        return [rounded(median, digit), f"{rounded(lower, digit)} to {rounded(upper, digit)}"]

    def predicted(row: Feature) -> list[str]:
        return interval(row.lower, row.median, row.upper)

    def of_key(path: str) -> list[str]:
        return interval(*np.quantile(results[path], [(1 - share) / 2, 0.5, (1 + share) / 2]))

    if not results.attribute("explained", "calibration"):
        yield _notice("bad", "No draw explains the record.", "Do not rely on this posterior.")
    yield _cards(_card(row.label.name, predicted(row)[0], row.label.units,
                       f"forecast; {predicted(row)[1]} ({band})")
                 for row in features(results, "forecast"))
    yield table(["key", "median", band, "the prior's band", "informed"],
                ([results.label(f"posterior/{key}").axis(key), *of_key(f"posterior/{key}"),
                  of_key(f"prior/{key}")[1],
                  "yes" if results.attribute("informed", f"posterior/{key}") else "no"]
                 for key in results.members("posterior")))
    yield tag("h3", "Measured and predicted")
    yield table(["feature", "measured", "predicted", band],
                ([row.label.axis(), rounded(row.measured), *predicted(row)]
                 for row in features(results, "calibration")))
    yield tag("h3", "The well, by the posterior")
    yield from _summary(results)


def _worst_along(results: Results, groups: dict[str, str], axis: str) -> Markup:
    """A row for each operation, whose group holds its loads along the string."""
    columns = (("side_force", "largest", np.argmax), ("stress", "largest", np.argmax),
               ("buckling_margin", "least", np.argmin), ("helical_margin", "least", np.argmin))

    def cell(path: str, at: int) -> str:
        return (f"{rounded(results[path][at])} at {results[axis][at]:.0f} "
                f"{results.label(axis).units}")

    first = next(iter(groups))
    return table(["operation", *(f"{word} {results.label(f'{first}/{name}').axis()}"
                                 for name, word, _ in columns)],
                 ([operation, *(cell(f"{group}/{name}", int(find(results[f"{group}/{name}"])))
                                for name, _, find in columns)]
                  for group, operation in groups.items()))


def _drag(results: Results) -> Iterator[Markup]:
    def card(path: str) -> Markup:
        label, detail = results.label(path), ""
        if f"{path}_lower" in results:
            lower, upper = (rounded(results[f"{path}_{end}"][-1]) for end in ("lower", "upper"))
            share = f"{100 * results.attribute('envelope'):g} % of realizations"
            detail = f"{lower} to {upper} ({share})" if lower != upper else ""
        return _card(label.name, rounded(results[path][-1]), label.units, detail)

    yield tag("p", f"With the bit off bottom at {results['drag/depth'][-1]:.0f} "
              f"{results.label('drag/depth').units}, at the case's own values.")
    yield _cards(map(card, [*(f"drag/{name}/hook_load" for name in OPERATIONS),
                            "drag/rotate/torque"]))
    yield _worst_along(results, {f"string/{name}": text for name, text in OPERATIONS.items()},
                       "string/depth")


def _drilling(results: Results) -> Iterator[Markup]:
    def card(name: str, path: str, at: int, sign: int = 1) -> Markup:
        return _card(name, rounded(sign * results[path][at]), results.label(path).units)

    yield _cards([card("tension at the top", "static/tension", 0),
                  card("torque at the top", "static/torque", 0),
                  card("weight that reaches the bit", "static/tension", -1, -1),
                  card("torque at the bit", "static/torque", -1)])
    yield _worst_along(results, {"static": "steady drilling"}, "static/depth")


def _at_rest(results: Results) -> Iterator[Markup]:
    if "static/tension" in results:
        yield from _drilling(results)
    if not results.is_beam:
        yield _cards(_single_card(results, f"{group}/{name}") for group in ("static", "modes")
                     for name in results.single_values(group))
        return
    paths = ("static/max_stress", "modes/first_axial_frequency", "modes/first_torsional_frequency")
    cards = [_single_card(results, path) for path in paths if path in results]
    yield _cards([*cards, _card("modes in the basis", str(len(results["modes/family"])), "")])


def numbers(results: Results) -> Markup:
    for group, section in (("map", _map), ("budget", _budget), ("sensitivity", _sensitivity),
                           ("calibration", _calibration),
                           ("summary", _summary), ("nominal", _nominal), ("modes", _at_rest),
                           ("static", _at_rest), ("drag", _drag)):
        if group in results:
            return join(section(results))
    return Markup()


def side_by_side(files: list[Results]) -> Markup:
    """The scalars of several studies or nominal runs, a column each."""
    def cell(results: Results, scalar: str) -> str:
        if f"nominal/{scalar}" not in results:
            return "–"
        if "summary" in results:
            return _with_error(*(results.number(f"summary/{scalar}/{name}")
                                 for name in ("mean", "half_width")))
        return rounded(results.number(f"nominal/{scalar}"))

    scalars = union(map(_nominal_scalars, files))
    return join([tag("p", "Means with their 95 % intervals, or the values of a single run."),
                 _scalar_table(files, scalars, [results.name for results in files],
                               lambda scalar: [cell(results, scalar) for results in files])])
