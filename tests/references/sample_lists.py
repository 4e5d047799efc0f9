"""Invented references and prose for the tests of lists."""

import textwrap

ENTRIES = [
    "Aldous, P., & Brennick, S. (2018). Frost damage in apple orchards. Journal of "
    "Orchard Science, 41(2), 113–128.",
    "Corrigan, H. (2004). Appendix to the salt roads of the Baltic. Chicago: Lakeshore University Press.",
    "de Haan, M., Osei, K., & Lindgren, P. (2016). Notes on hand hygiene among night "
    "staff. Ward Studies, 22, 201–209.",
    "Eastern Fisheries Council. (2020). Counting herring by sonar. https://www.example.org/reports/sonar",
    "Farrow, T. (2011). Tolls and trust. In O. Tarrant & M. Okuda (Eds.), Markets before "
    "money (pp. 55–79). Harrow Books.",
    "Gill, R. A., & Wu, X. (1999). Why ferries run late in 12 northern ports. Transport "
    "Letters, 8(1), 19–33.",
]
PROSE = (
    "We found that the orchards which were pruned late had less damage, but this was not true of all of "
    "them. It is possible that the trees have been protected by their position (Aldous, 2018), and we are "
    "now testing this idea in a larger trial, which may also show whether these results can be repeated."
)


def wrap(text, width=60, first="", rest=""):
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
