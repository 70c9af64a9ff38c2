"""The report: one self-contained HTML file, drawn from results."""
