"""The command line: its arguments, and how errors end it."""

import argparse
import datetime
import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import NoReturn

from epidash.analysis.policy.plan import MODEL, VALUE
from epidash.commands import plans, results
from epidash.commands.fitting import fit_cases
from epidash.commands.progress import reporting_progress
from epidash.commands.reading import add_reading_flags
from epidash.commands.situation import add_situation_flags
from epidash.commands.studying import conduct_study
from epidash.commands.tracking import add_place_arguments, add_track_arguments, track_cases
from epidash.export.report import CHARTS, LOCAL_ADDRESS
from epidash.model.errors import InputError
from epidash.runtime.garbage import seldom_collected
from epidash.runtime.signals import Interrupted, stopping_on_signals
from epidash.solver.warm_up import start_helper
from epidash.version import VERSION
from epidash.wording.language import ENGLISH, languages, speaking
from epidash.wording.messages import say

Command = Callable[[argparse.Namespace], None]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, say("{command}: {problem}. See {command} --help.", command=self.prog, problem=message) + "\n")


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    # Read first, so that the help and any complaint about the other arguments are in that language too.
    early = _Parser(prog="epidash", add_help=False, allow_abbrev=False)
    _language_argument(early)
    chosen, others = early.parse_known_args(argv)
    with speaking(chosen.language):
        arguments = _parser().parse_args(others)
        # A program that passes its own arguments has its own use for the terminal, and these three report themselves.
        quiet = argv is not None or arguments.run in (_serve, fit_cases, conduct_study)
        with nullcontext() if quiet else reporting_progress():
            return _run(arguments)


def _run(arguments: argparse.Namespace) -> int:
    try:
        with stopping_on_signals():
            arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"epidash: {error}", file=sys.stderr)
        return 2
    except Interrupted as interruption:
        return interruption.status
    except KeyboardInterrupt:
        return Interrupted().status
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would report it again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _serve(arguments: argparse.Namespace) -> None:
    start_helper()
    with seldom_collected():
        from epidash.web.hosting.server import serve  # Only this command needs Dash.

    serve(arguments.host, arguments.port, arguments.prefix, not arguments.no_browser)


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(say("'{text}' is not a date such as 2027-03-01", text=text)) from None


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="epidash", description=say("Which measures, how hard, when, and is it worth the money?"))
    parser.add_argument("--version", action="version", version=f"epidash {VERSION}")
    _language_argument(parser)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str, run: Command, summary: str, scenario: bool = True, json: bool = True, situation: bool = False
    ) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(run=run)
        if scenario:
            added.add_argument("scenario", help=say("a model's id, a scenario file, a model file or a link"))
            added.add_argument("--preset", help=say("the starting point, with a model's id (default: planning)"))
        if situation:
            add_situation_flags(added)
        _language_argument(added)
        if json:
            added.add_argument("--json", action="store_true", help=say("print JSON in place of a table"))
        return added

    _serve_arguments(command("serve", _serve, say("start the dashboard"), scenario=False, json=False))
    models = command("models", results.list_models, say("list the built-in models and examples"), scenario=False)
    models.add_argument("--show", metavar="ID", help=say("print a model's file, to copy and edit"))
    planning = partial(command, situation=True)
    planning("recommend", plans.print_recommendation, say("the plan of best value for money, in a few phases"))
    planning("solve", plans.print_solution, say("the plan that minimises the scenario's own objective"))
    planning("compare", results.print_comparison, say("rank every combination of measures by cost and effect"))
    planning("analyse", results.print_analysis, say("R0, its elasticities and the steady states"))
    _draw_arguments(planning("uncertainty", results.print_uncertainty, say("the chance that each strategy wins")))
    _export_arguments(planning("export", plans.write_export, say("write results to a file"), json=False))
    add_track_arguments(
        command("track", track_cases, say("today's growth and a forecast, from case counts"), scenario=False)
    )
    _fit_arguments(command("fit", fit_cases, say("fit a model to case counts")))
    _study_arguments(planning("study", conduct_study, say("re-optimise over draws or a grid"), json=False))
    command(
        "claims", results.print_claims, say("each paper's figures beside ours, as Markdown"), scenario=False, json=False
    )
    return parser


def _serve_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help=say("address to listen on (default: this machine only)"))
    parser.add_argument("--port", type=int, default=8050, help=say("default: 8050"))
    parser.add_argument("--prefix", help=say("path under which a proxy serves the dashboard, such as /epidash"))
    parser.add_argument("--no-browser", action="store_true", help=say("do not open a browser"))


def _language_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=languages(), default=ENGLISH, help=say("of sentences, numbers and files"))


def _draw_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--draws", type=int, default=1000, help=say("draws from the scenario's ranges (default: 1000)"))
    parser.add_argument("--seed", type=int, help=say("default: the scenario's"))


def _export_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, help=say("ends in .csv, .xlsx, .html, .png, .svg or .toml"))
    parser.add_argument(
        "--aim",
        choices=(VALUE, MODEL),
        help=say("best value for money, or the model's own objective (the default, where it has one)"),
    )
    parser.add_argument("--chart", choices=CHARTS, default="outbreak", help=say("for .png and .svg"))
    parser.add_argument("--draws", type=int, default=0, help=say("add uncertainty results to .xlsx and .html"))
    parser.add_argument("--address", default=LOCAL_ADDRESS, help=say("the dashboard that the file's link should open"))


def _fit_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, help=say("a file of dated counts"))
    parser.add_argument(
        "--estimate", nargs="+", metavar="NAME", help=say("parameters, compartments, all-infected, reporting-fraction")
    )
    parser.add_argument("--from", dest="first", type=_date, metavar="DATE", help=say("first date to fit"))
    parser.add_argument("--to", dest="last", type=_date, metavar="DATE", help=say("last date to fit"))
    add_place_arguments(parser)
    parser.add_argument("--weekly", action="store_true", help=say("fit weekly totals"))
    parser.add_argument("--deaths", action="store_true", help=say("fit deaths as well as cases"))
    parser.add_argument("--out", type=Path, help=say("write a scenario that starts on the last fitted day"))
    add_reading_flags(parser)


def _study_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, help=say("the CSV table; run the command again to resume"))
    _draw_arguments(parser)
    parser.add_argument(
        "--grid", action="append", metavar="NAME=VALUES", help=say("in place of draws: 0.1,0.2 or low:high:count")
    )
    parser.add_argument("--all-strategies", action="store_true", help=say("a row for every combination of measures"))
    parser.add_argument("--workers", type=int, help=say("local processes (default: one for each core)"))
    parser.add_argument("--scheduler", metavar="ADDRESS", help=say("run on this Dask cluster"))
