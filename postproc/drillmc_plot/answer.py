"""The numbers under the verdict. Each section yields its cards first, and then its tables."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from .figures.calibration import Feature, features, particles
from .figures.convergence import refinements
from .figures.difference import changed
from .figures.maps import axes_of, best_of
from .figures.risk import causes
from .figures.track import measured
from .figures.well import OPERATIONS, TRIPPING
from .markup import Markup, join, table, tag
from .results import Results, in_order, main_scalars, scalar_label, union
from .units import rounded
from .verdict import notice, readings, warnings


def _with_error(value: float, error: float) -> str:
    if not error > 1e-9 * abs(value):
        return rounded(value)
    return f"{rounded(value, error)} ± {rounded(error, error)}"


def _card(name: str, value: str, units: str, detail: str = "") -> Markup:
    return tag("div", tag("div", name), tag("div", tag("b", value), " ", units, class_="value"),
               tag("small", detail), class_="card")


def _range_note(results: Results) -> str:
    return f"({100 * results.attribute('envelope'):g}\u00a0% range)"


def _cards(cards: Iterable[Markup]) -> Markup:
    return tag("div", *cards, class_="cards")


def _single_card(results: Results, path: str, where: object = (), title: str = "") -> Markup:
    label = results.label(path)
    return _card(title or label.name, rounded(float(results.read(path, where))), label.units)


def _mean_card(results: Results, scalar: str, mean: float, error: float, what: str,
               title: str = "") -> Markup:
    label = results.scalar_label(scalar)
    if 0 < error < 1e-5 * abs(mean):
        error = 0
    return _card(title or label.name, rounded(mean, error), label.units,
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
        error = error if results.varies(scalar) else math.nan
        row = [_with_error(mean, error), rounded(std, std) if results.varies(scalar) else "–",
               f"{rounded(lower, std)} to {rounded(upper, std)}" if results.varies(scalar) else "–",
               rounded(results.number(f"nominal/{scalar}"), error)]
        if "convergence/n" in results:
            needed = results.number(f"convergence/{scalar}/needed")
            row.append(f"{needed:.0f}" if needed < 1e7 else rounded(needed))
        return row

    def card(scalar: str, title: str) -> Markup:
        mean, std, lower, upper = read(scalar, "mean", "std", "lower", "upper")
        if not results.varies(scalar):
            return _card(title, rounded(mean), results.scalar_label(scalar).units)
        std = max(std, 0.003 * abs(mean))  # a card has at most five digits
        return _card(title, rounded(mean, std), results.scalar_label(scalar).units,
                     f"{rounded(lower, std)} to {rounded(upper, std)} {_range_note(results)}")

    share = f"{100 * results.attribute('envelope'):g} % of realizations"
    yield _cards(card(*reading) for reading in readings(results))
    headings = ["mean, 95 % interval", "deviation", share, "nominal"]
    yield _scalar_table([results], results.scalars("summary", "mean"),
                        headings + ["n for the tolerance"] * ("convergence/n" in results), cells)


def _nominal_scalars(results: Results) -> list[str]:
    return in_order([results], results.single_values("nominal"))


def _nominal(results: Results) -> Iterator[Markup]:
    yield _cards(_single_card(results, f"nominal/{scalar}", title=title)
                 for scalar, title in readings(results))
    yield _scalar_table([results], _nominal_scalars(results), ["nominal"],
                        lambda scalar: [rounded(results.number(f"nominal/{scalar}"))])


def _map(results: Results) -> Iterator[Markup]:
    best, objective = best_of(results), results.text("objective", "map")
    admissible, robust = results["map/admissible"], results.attribute("realizations", "map") > 0
    goal = "lowest" if results.text("goal", "map") == "min" else "highest"
    risk = f" at a risk of {100 * results.attribute('risk', 'map'):g} %" if robust else ""
    rule = "" if "answer" in results else f" Constraint: {results.text('constraint', 'map')}."
    sought = tag("p", f"Sought: the {goal} {results.scalar_label(objective).name}.{rule} "
                 f"Admissible{risk}: {admissible.sum():.0f} of {admissible.size} points.")
    if not best:
        yield notice("bad", "No best point.", "No point of the window is admissible.")
        yield sought
        return

    def at_best(name: str) -> float:
        return float(results.read(f"map/{name}", best))

    cards = [_single_card(results, axis, index) for axis, index in zip(axes_of(results), best)]
    shown = dict(readings(results)) if "answer" in results else {}
    shown.setdefault(objective, results.scalar_label(objective).name)
    cards += [_mean_card(results, name, at_best(name), at_best(f"{name}_error"), "standard error",
                         title) for name, title in shown.items()]
    if robust:
        cards.append(_card("chance of breaking a constraint",
                           f"{at_best('failure_probability'):.3g}", "%",
                           f"at most {at_best('failure_probability_upper'):.3g} (95 % interval)"))
    yield join([tag("h3", "The best point"), _cards(cards)])
    yield sought
    if any(size > 1 and index in (0, size - 1) for index, size in zip(best, admissible.shape)):
        yield notice("note", "Note.", "The best point lies on the edge of the window, so there "
                     "may be a better one beyond it.")
    scalars = [name for name in results.members("map")
               if f"map/{name}_error" in results and name != "failure_probability"]
    heading = "mean ± standard error" if robust else "value"
    yield _scalar_table([results], in_order([results], scalars), [heading],
                        lambda name: [_with_error(at_best(name), at_best(f"{name}_error"))])


def _road(results: Results) -> Iterator[Markup]:
    def window(path: str, row: int) -> str:
        best, lower, upper = (results[path + end][row] for end in ("", "_lower", "_upper"))
        return f"{best:.4g} ({lower:.4g} to {upper:.4g})" if math.isfinite(best) else "–"

    paths = [f"road/{axis.rpartition('/')[2]}" for axis in axes_of(results)]
    objective = f"road/{results.text('objective', 'map')}"
    yield Markup()
    yield table([results.label(path).axis() for path in ("road/depth", *paths, objective)],
                ([f"{depth:.0f}", *(window(path, row) for path in paths),
                  rounded(results[objective][row])]
                 for row, depth in enumerate(results["road/depth"])))


def _difference(results: Results) -> Iterator[Markup]:
    def cells(scalar: str) -> list[str]:
        case, other, mean, lower, upper, higher = (
            results.number(f"difference/{scalar}/{name}")
            for name in ("case", "other", "mean", "lower", "upper", "higher"))
        digit = (upper - lower) / 2
        return [rounded(case), rounded(other), rounded(mean, digit),
                f"{rounded(lower, digit)} to {rounded(upper, digit)}", f"{higher:.0f} %"]

    yield Markup()
    yield _scalar_table([results], changed(results),
                        ["case", "other", "change", "95 % interval", "other is higher"], cells)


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
        return interval(*np.quantile(particles(results, path),
                                     [(1 - share) / 2, 0.5, (1 + share) / 2]))

    yield _cards(_card(row.label.name, predicted(row)[0], row.label.units,
                       f"forecast; {predicted(row)[1]} ({band})")
                 for row in features(results, "forecast"))
    yield table(["key", "median", band, "the prior's band", "informed"],
                ([results.label(f"posterior/{key}").axis(key), *of_key(f"posterior/{key}"),
                  of_key(f"prior/{key}")[1],
                  "yes" if results.attribute("informed", f"posterior/{key}") else "no"]
                 for key in results.members("posterior")))
    if "answer" not in results and not results.attribute("explained", "calibration"):
        yield notice("bad", "No draw explains the record.", "Do not rely on this posterior.")
    yield tag("h3", "Measured and predicted")
    yield table(["feature", "measured", "predicted", band],
                ([row.label.axis(), rounded(row.measured), *predicted(row)]
                 for row in features(results, "calibration")))
    yield tag("h3", "The well, by the posterior")
    yield from _summary(results)


def _worst_along(results: Results, groups: dict[str, str], axis: str) -> Markup:
    """A row for each operation, whose group holds its loads along the string."""
    columns = (("side_force", "largest", np.nanargmax), ("stress", "largest", np.nanargmax),
               ("buckling_margin", "least", np.nanargmin),
               ("helical_margin", "least", np.nanargmin))

    def cell(path: str, at: int) -> str:
        return (f"{rounded(results[path][at])} at {results[axis][at]:.0f}\u00a0"
                f"{results.label(axis).units}")

    def row(group: str, operation: str) -> list[str]:
        locked = np.isnan(results[f"{group}/tension"])
        return [operation + " (locked)" * bool(locked.any()),
                *("–" if locked.all() else
                  cell(f"{group}/{name}", int(find(results[f"{group}/{name}"])))
                  for name, _, find in columns)]

    first = next(iter(groups))
    return table(["operation", *(f"{word} {results.label(f'{first}/{name}').axis()}"
                                 for name, word, _ in columns)],
                 (row(*item) for item in groups.items() if item[0] in results))


def _drag(results: Results) -> Iterator[Markup]:
    def card(path: str, title: str) -> Markup:
        label, detail = results.label(path), ""
        if f"{path}_lower" in results:
            lower, upper = (rounded(results[f"{path}_{end}"][-1]) for end in ("lower", "upper"))
            detail = f"{lower} to {upper} {_range_note(results)}" if lower != upper else ""
        if np.isnan(results[path][-1]):
            return _card(title or label.name, "locked", "", detail)
        return _card(title or label.name, rounded(results[path][-1]), label.units, detail)

    titles = dict(readings(results))
    paths = [*(f"{name}/hook_load" for name in TRIPPING), "rotate/torque"]
    yield _cards(card(f"drag/{path}", titles.get(path.replace("/", "_"), "")) for path in paths)
    yield tag("p", f"With the bit off bottom at {results['drag/depth'][-1]:.0f} "
              f"{results.label('drag/depth').units}, at the case's own values.")
    yield _worst_along(results, {f"string/{name}": text for name, text in OPERATIONS.items()},
                       "string/depth")
    if results.members("parameters"):
        yield from list(_summary(results))[1:]


def _drilling(results: Results) -> Iterator[Markup]:
    def card(name: str, path: str, at: int, sign: int = 1) -> Markup:
        return _card(name, rounded(sign * results[path][at]), results.label(path).units)

    tension = results.label("static/tension")
    block = tension.scale * results.attribute("block_weight", "static", 0)
    yield _cards([_card("hook load", rounded(results["static/tension"][0] + block), tension.units),
                  card("surface torque", "static/torque", 0),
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


def _risk(results: Results) -> Iterator[Markup]:
    chance, lower, upper = (results.number(f"risk/{name}")
                            for name in ("probability", "lower", "upper"))
    yield _cards([_card("chance of the event", f"{100 * chance:.2g}", "%",
                        f"{100 * lower:.2g} to {100 * upper:.2g} (95 % interval)"),
                  _card("realizations that it took", f"{results.number('risk/realizations'):.0f}",
                        "")])

    def row(key: str) -> list[str]:
        usual, there = results[f"prior/{key}"], results[f"risk/causes/{key}"]
        median, low, high = (rounded(value, usual.std())
                             for value in np.quantile(there, (0.5, 0.05, 0.95)))
        return [results.label(f"prior/{key}").axis(key),
                rounded(float(np.median(usual)), usual.std()), median, f"{low} to {high}",
                rounded(results.attribute("shift", f"risk/causes/{key}"), 1)]

    if keys := causes(results):
        yield tag("h3", "What leads there")
        yield table(["key", "usual", "median in the event", "90 % of the event",
                     "shift, in deviations"], map(row, keys))


def _track(results: Results) -> Iterator[Markup]:
    def card(name: str) -> Markup:
        lower, median, upper = (results[f"ahead/{name}/{side}"][-1]
                                for side in ("lower", "median", "upper"))
        label, digit = results.label(f"ahead/{name}/median"), (upper - lower) / 2
        return _card(label.name.removeprefix("median of "), rounded(median, digit), label.units,
                     f"at {rounded(results['ahead/depth'][-1], 10)} "
                     f"{results.label('ahead/depth').units}; {rounded(lower, digit)} to "
                     f"{rounded(upper, digit)} {_range_note(results)}")

    def scores(name: str) -> list[str]:
        shares = (100 * results.attribute(score, f"stands/{name}") for score in (
            "error", "coverage", "half_width", "last_stand_error", "last_stand_coverage"))
        return [results.label(f"stands/{name}/median").name.removeprefix("median of "),
                *(rounded(share, min(share, 10)) for share in shares)]

    yield _cards(card(name) for name in ("pull_hook_load", "run_hook_load", "rotate_torque",
                                         "drill_torque")
                 if np.isfinite(results[f"ahead/{name}/median"][-1]))
    yield tag("h3", "The forecasts from the third stand on, and “the same as the last stand”")
    yield table(["in %", "median error", "within the band", "its half-width",
                 "last stand's error", "within its band"], map(scores, measured(results)))


def numbers(results: Results) -> Markup:
    """The warnings come straight after the cards, before any table."""
    parts: list[Markup] = []
    for group, section in (("road", _road), ("difference", _difference),
                           ("map", _map), ("budget", _budget), ("sensitivity", _sensitivity),
                           ("calibration", _calibration), ("drag", _drag),
                           ("summary", _summary), ("nominal", _nominal), ("modes", _at_rest),
                           ("static", _at_rest), ("risk", _risk), ("stands", _track)):
        if group in results:
            parts = list(section(results))
            break
    cards = int(group != "sensitivity")
    return join([*parts[:cards], *warnings(results), *parts[cards:]])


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
