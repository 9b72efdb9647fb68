"""A report as the bytes of one file. The heavier writers are imported when first used."""

from epidash.exchange.daily_values import daily_csv
from epidash.exchange.report import Report
from epidash.model.errors import require_known
from epidash.model.scenario import scenario_to_toml

KINDS = ("csv", "xlsx", "html", "toml", "png", "svg")


def export(report: Report, kind: str, chart: str = "outbreak") -> bytes:
    require_known("file ending", kind, KINDS, "out")
    if kind == "toml":
        return scenario_to_toml(report.scenario).encode()
    if kind == "csv":
        return daily_csv(report.solution)
    if kind == "xlsx":
        from epidash.exchange.workbook import workbook

        return workbook(report)
    if kind == "html":
        from epidash.exchange.brief import brief

        return brief(report)
    from epidash.figures.images import image

    return image(report.chart(chart), kind)
