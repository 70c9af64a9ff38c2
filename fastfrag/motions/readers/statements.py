"""What a header in no fixed format states about its record, wherever in the header it stands.

Every function takes text that `glossary.in_english` has prepared.
"""

import re
from collections.abc import Iterator

from fastfrag import limits
from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.files.unit_words import has_multiplier, units_in
from fastfrag.motions.labels import direction_of, is_label

# Between a key and its value may stand a range of channels, a unit in brackets, and separators.
_CHANNELS = r"(?:,? ?c\d+-c\d+\b)?"
_GAP = rf"{_CHANNELS}(?: of the (?:record|motion|data))?(?: in)?[ _]?"
_GAP += rf"(?P<before>[(\[][^()\[\]\n]{{1,20}}[)\]]|s|sec(?:onds)?|ms|hz)?{_CHANNELS}"
_GAP += r"(?: is| of)?[ :=,;|\"]*"
_VALUE = rf"(?:1/\d+|0,\d+|{NUMBER})"
# A value, or one for each channel as in /200/200/200, and the unit after it. A range is none.
_VALUES = rf"(?P<values>(?:/{NUMBER})+|{_VALUE})(?![./]?\d|(?:-| to )\d) ?(?P<after>[a-z/]*)"
_STEP = r"dt|time.?(?:step|interval|increment)|sampling interval"
_OTHER_STEPS = (
    r"\u0394 ?t|delta.?t|sampl(?:e|ing).?(?:interval|period|time|step|spacing)|step.?size"
    r"|(?:equally|evenly) spaced at|intervals of|^\W*(?:step|interval|increment|delta)(?= ?[:=(])"
)
_RATE = (
    r"sampl(?:e|es|ing).?(?:rate|freq(?:uency|\.)?)"
    r"|(?:(?:re|down|up|sub)?sampled|decimated) (?:at|to)"
    r"|sps(?= ?[:=])|(?:sampling|fs)(?=[ :=]+[\d.]+ ?hz)|fs(?= ?[:=] ?\d\d)"
)
_RATE_AFTER = rf"(?<![\w.,])(?P<values>{NUMBER}) ?(?:sps|(?:samples|pts|points)(?:/| per )s)"
_COUNT = (
    r"npts|n_?(?:points|samples|data)|^\W*(?:points|samples)(?= ?[:=])"
    r"|(?:number|no\.?|num\.?)[ _]?(?:of )?(?:data )?(?:points|pts|samples|data(?=\D{1,5}\d\d))"
)
_NOT_THE_SAMPLES = (
    r"\b(?:peak|max(?:imum)?|min(?:imum)?|pga|rms|trigger|threshold|range|full.scale|spectral)"
    r"\.?[ _](?:[a-z]+ ){0,3}$"
)
# What follows these words is said of an earlier state of the record, of its use, or of gravity.
_OF_SOMETHING_ELSE = (
    r"\b(?:original(?:ly)?|originally \w+ (?:in|at)|first|last|from|to (?:get|obtain)"
    r"|(?<!history )(?<!response )analysis|integration|solver|ida|fft|gravity|gravitational) $"
)
_QUANTITIES = {
    "velocity": r"vel|velocity|velocities",
    "displacement": r"disp|displacements?",
}
# Phrases in which another quantity describes a record, and does not name its samples.
_ABOUT_THE_RECORD = (
    r"wave.velocity|peak( ground)? (velocity|displacement)|velocity.pulse"
    r"|(scaled|fitted|selected) (to|for) [^\n]{0,40}?spectr(um|a)"
)
_UNITS_OF_OTHERS = {"velocity": r"(?:[cm]?m|in|ft)/s(?:ec)?", "displacement": r"[cm]?m|ft"}
_PLAIN_VERTICAL = r"(?i:verti[ck]ale?|dusey)|UP|U-?D|DWN|[HB]NZ"
# Phrases in which a word for the vertical does not say that the samples are one.
_NO_DIRECTION = (
    r"\bvertical (?:array|datum|load|distance|stress|irregularit|axis ?[:=] ?\w\b)"
    r"|\b(?:no|without(?: the)?) vertical"
    r"|\bvertical(?: \w+){0,3} (?:not (?:included|used|considered)|ignored|neglected|omitted)"
    r"|\b(?:scaled?|set)[- ]up\b|\bup[- ](?:to|dip)\b|\bdown[- ]dip\b"
)
_PLAIN_HORIZONTAL = r"(?i:horizontal\w*|orizzontale|yatay)|N-?S|E-?W|[HB]N[NE12]"


def stated_unit(header: str) -> str | None:
    """The unit that a header gives to the values, as in ``Units: g``, and not to their peak.

    What stands as the unit is returned even if it is none, to be refused when it is converted.
    """
    keys = (
        r"units?(?: of (?:the )?(?:\w+ )?(?:data|accel\w*|measure\w*))?(?: of| are| is| in(?!/))?"
        r"(?: ?[:=]? ?s(?:ec\w*)?(?: and|,))?"
        r"|accel(?:erations?|\.)?(?: time)?(?: data| values| history| series)?"
        r"(?: are| is)?(?: given| expressed)?(?: [ie][nm](?!/))?"
        r"|(?:data|values|amplitudes?)(?: are)?(?: given| expressed)? in"
    )
    value = r"[(\[]?(?:% ?|[\d.][-+\d.e^*]* ?[x*]? ?)?\S+(?: s\^?-2)?(?: ?[x*/] ?10\S*)?"
    units = []
    for match in _statements(rf"(?:{keys})[ :=,;|\"]*(?=(?P<value>{value}))", header, "Amplitude"):
        words = re.split(r"[,;]", match["value"])[0]
        if re.search(_NOT_THE_SAMPLES, _line_before(match), re.IGNORECASE):
            continue
        # "Acceleration: 0.3 g" and "Acceleration (g): 0.3" give one value, and not the samples.
        one_value = re.match(
            r"[\d.]|[(\[][^)\]]*[)\]] ?[:=] ?[-+]?\d*[.,]?\d", header[match.end() :]
        )
        if one_value and not match[0].lower().startswith("unit"):
            continue
        words = re.sub(r"^1(\.0*)? ", "", words)
        if re.match(r"[(\[]?(counts?\b|g ?/ ?\d)", words, re.IGNORECASE):
            units.append(words.strip("()[]."))
        elif named := units_in(words):
            scaled = has_multiplier(words) or re.match(r"[\d.]", words)
            units += [words] if scaled else [name.replace("gal", "cm/s2") for name in named]
    return " or ".join(dict.fromkeys(units)) or None


def stated_steps(header: str) -> list[float]:
    """The different steps in s that a header gives as such or as rates; ``dt`` comes first."""
    steps = []
    for keys in (_STEP, _OTHER_STEPS, _RATE):
        for match in _statements(rf"(?:{keys}){_GAP}{_VALUES}", header):
            unit = (match["before"] or match["after"]).strip("()[]").lower()
            if unit in ("g", "gal"):  # a step of intensity
                continue
            found = [_step(value, unit, keys == _RATE) for value in _numbers(match["values"])]
            # Vaguer keys, such as "sampling time", may give the record's duration instead.
            steps += [step for step in found if keys == _STEP or step <= limits.TIME_STEPS[1]]
    for match in _statements(_RATE_AFTER, header):
        steps += [1 / rate for rate in _numbers(match["values"])]
    seconds = rf"(?P<values>{NUMBER}) ?s(?:ec\w*)?\.?"
    for pattern in (rf"at {seconds} intervals", rf"(?<![\d.,]){seconds} time step(?!\W*\d)"):
        for match in _statements(pattern, header):
            steps += [step for step in _numbers(match["values"]) if step <= limits.TIME_STEPS[1]]
    different: list[float] = []
    for step in steps:
        # A step is rounded in print: 0.0039 s stands beside 256 Hz.
        if all(abs(step / other - 1) > 0.02 for other in different):
            different.append(step)
    return different


def mentioned_steps(header: str) -> list[float]:
    """The usual steps, in s, that stand in a line about steps or rates, whatever it means."""
    steps = []
    for line in header.split("\n"):
        if re.search(r"(?<![a-z])dt|time.?step|sampl", line, re.IGNORECASE):
            steps += [float(x.replace(",", ".")) for x in re.findall(r"(?<!\d)0?[.,]0\d+", line)]
        rates = re.findall(r"(?<![\d.,])([1-9]\d{2,3})(?:\.0*)? ?(?:hz|sps)", line, re.IGNORECASE)
        steps += [1 / float(rate) for rate in rates]
    return [step for step in steps if step > 0]


def stated_count(header: str) -> int | None:
    """The count in a header such as ``NPTS = 900``; the largest, if each channel has one."""
    grouped = r"\d{1,3}(?:,\d{3})+\b|\d{1,2} \d{3}\b"
    pattern = rf"(?:{_COUNT}){_GAP}(?P<values>(?:/\d{{1,15}})+|{grouped}|\d{{1,15}})"
    for match in _statements(rf"{pattern}(?!\.?\d| ?(?:per|/))", header):
        return max(map(int, re.sub("[, ]", "", match["values"]).strip("/").split("/")))
    return None


def stated_factor(header: str) -> float | None:
    """A factor other than 1, as in ``Scale factor: 0.5``. It may or may not have been applied."""
    keys = r"(?:scal(?:e|ing)|conversion|calibration).?factor|multiply (?:\w+ )?by"
    for match in _statements(rf"(?:{keys}){_GAP}{_VALUES}", header):
        return next((value for value in _numbers(match["values"]) if value != 1), None)
    return None


def label_of(header: str, from_name: str) -> str:
    """A lone component's label, from its header and the label at the end of its file's name."""
    header = re.sub(_NO_DIRECTION, "other", header, flags=re.IGNORECASE)
    word = r"[+]?(?P<label>[\w-]+(?:/[a-z]\b)?)"
    keyed = _stated_label(header, rf"(?:component|direction|orientation) ?[:=] ?{word}")
    if is_label(keyed):
        return keyed
    looser = (
        rf"(?:component|comp\.?|direction|dir\.|orientation|axis)[ :=,;|\"]+{word}",
        rf"chan(?:nel)?\.? ?\d*[ :=,;|\"]+(?!\d+\b(?! ?deg)){word}",
        rf"{word} comp(?:onent|\.)",
    )
    # A lone digit after a looser key numbers the channel, and is no bearing.
    loose = [_stated_label(header, pattern) for pattern in looser]
    loose = [label for label in loose if is_label(label) or len(label) > 1]
    # A number may be a bearing, or only count the channels or the files.
    mentioned = "" if is_label(from_name) else _mentioned_vertical(header)
    for label in (*loose, from_name, mentioned):
        if direction_of(label) != "horizontal":
            return label
    return next(filter(None, (keyed, from_name, *loose)), "")


def _stated_label(header: str, pattern: str) -> str:
    """The direction or the number that a pattern finds, if it finds only one."""
    labels = set()
    for match in _statements(pattern, header):
        label = match["label"].upper().replace("/", "-")
        following = re.findall(r"[\w-]+", header[match.end() :].partition("\n")[0])[:2]
        lists_all_three = len(following) == 2 and all(map(is_label, following))
        if (is_label(label) or label.isdigit()) and not lists_all_three:
            labels.add(label)
    labels = set(filter(is_label, labels)) or labels
    return labels.pop() if len(labels) == 1 else ""


def _mentioned_vertical(header: str) -> str:
    """The word by which a title such as ``Kobe, Takatori, UP`` names a vertical and no other."""
    vertical, horizontal = (
        re.search(rf"(?<![A-Za-z])(?:{words})(?![A-Za-z])", header)
        for words in (_PLAIN_VERTICAL, _PLAIN_HORIZONTAL)
    )
    return vertical[0].upper() if vertical and not horizontal else ""


def stated_columns(header: str) -> Iterator[list[str]]:
    """Each list of time and directions, as in ``Sequence: Time U(+); N(+); E(+)``; last first."""
    for line in reversed(header.split("\n")):
        listed = re.split("[:=]", line)[-1].replace("(+)", "")
        words = re.findall(r"[^\s,;|/#+(\[]+(?: ?[(\[][^)\]]*[)\]])?", listed)
        bare = [re.sub(r" ?[(\[][^-].*", "", word) for word in words]
        directions = [word for word in bare if word.lower() != "time"]
        if len(directions) > 1 and all(map(is_label, directions)):
            yield words


def stated_recording(header: str) -> str:
    """The date and the station, if a header gives both: they tell which files belong together."""
    station = re.search(r"\bstation.?(?:code|name|id)? ?[:=] ?(\w[^\n,;]*)", header, re.IGNORECASE)
    day = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}"
    date = re.search(rf"(?<!\d)(?:{day})(?:[-T ,]+\d\d?:\d\d?(?::\d\d?)?)?", header)
    if not (station and date):
        return ""
    return f"{date[0]} {re.split(r' [-+]?[0-9]+[.][0-9]', station[1])[0].strip()}"


def other_quantity(header: str) -> str | None:
    """The quantity that a header or a name gives to a table, if it is not ground acceleration."""
    text = re.sub(_ABOUT_THE_RECORD, "", header.lower())

    def has(words: str) -> bool:
        return re.search(rf"(?<![a-z])(?:{words})(?![a-z])", text) is not None

    timed = re.search(r"(?<![a-z])(time|match|compatib|dt|sampl)", text)
    if has(r"spectr(?:um|a)|psa|per(?:iod)? ?[(\[]s\w*[)\]]") and not timed:
        return "spectrum"
    if "acc" in text:
        return None
    for quantity, words in _QUANTITIES.items():
        if has(words):
            return quantity
    for quantity, unit in _UNITS_OF_OTHERS.items():
        if re.search(rf"^\W*units? ?[:=] ?(?:{unit}) ?$", text, re.MULTILINE):
            return quantity
    return None


def _statements(pattern: str, header: str, prefix: str = "") -> Iterator[re.Match[str]]:
    """The matches that start a word or follow ``prefix``, and are about the samples as they are."""
    start = rf"(?:(?<![a-z])|(?<={prefix}))" if prefix else "(?<![a-z])"
    for match in re.finditer(start + pattern, header, re.IGNORECASE | re.MULTILINE):
        if not re.search(_OF_SOMETHING_ELSE, _line_before(match), re.IGNORECASE):
            yield match


def _line_before(match: re.Match[str]) -> str:
    return match.string[max(match.start() - 40, 0) : match.start()].rpartition("\n")[2]


def _numbers(text: str) -> list[float]:
    """The positive numbers in ``0.01``, ``0,01``, ``1/200`` or ``/200/200``."""
    values = [to_number(word.replace(",", ".")) or 0.0 for word in text.strip("/").split("/")]
    if text.startswith("1/"):
        return [1 / values[1]] if values[1] else []
    return [value for value in values if value > 0]


def _step(value: float, unit: str, called_a_rate: bool) -> float:
    """The step in s. The unit outweighs the key, since people write ``Sampling rate: 0.01 s``."""
    if re.match(r"ms|milli", unit):
        return value / 1000
    if unit == "khz":
        return 1 / (1000 * value)
    if re.match(r"hz|sps|samples", unit):
        return 1 / value
    in_seconds = re.fullmatch(r"s|sec\w*|seg\w*|sn", unit) or value < 1
    return 1 / value if called_a_rate and not in_seconds else value
