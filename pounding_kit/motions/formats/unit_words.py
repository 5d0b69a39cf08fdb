"""Units of acceleration as files write them. A unit is a prefix and a base: "nm/s**2", "micro g", "%g"."""

import math
import re

from ...tables import fold
from ...units import G

# What a menu offers. `stated_units` reads these and more.
UNITS = ("g", "m/s2", "cm/s2", "gal", "mm/s2", "in/s2", "ft/s2", "mg", "%g", "ug", "um/s2", "nm/s2")
_BASES_G = {"g": 1.0, "m/s2": G, "gal": 100 * G, "in/s2": G / 0.0254, "ft/s2": G / 0.3048}  # how many in 1 g
_PER_BASE = {"": 1.0, "k": 1e-3, "d": 10.0, "c": 100.0, "%": 100.0, "m": 1e3, "u": 1e6, "n": 1e9}

_OF_A_BASE = r"[ _-]*(?:of )?(?:a )?(?=(?:g|gals?|m|met(?:er|re)s?)(?:'?s)?(?![a-z]))"
_PREFIX_WORDS = {
    "n": "nano",
    "μ": "mi[ck]ro|millionths?|μ",
    "m": "mill?i|thousandths?|binde",
    "c": "centi|santi",
    "%": "per ?cent(?:age)?|pct|yuzde|hundredths?|%",
    "d": "deci|desi|tenths?",
    "k": "kilo",
}
_SPELLINGS = {
    **{rf"(?<![a-z])(?:{words}){_OF_A_BASE}": prefix for prefix, words in _PREFIX_WORDS.items()},
    r"met(?:er|re)s?(?![a-z])": "m",
    r"inch(?:es)?": "in",
    r"(?<![a-z])f(?:ee|oo)t(?![a-z])": "ft",
    r"[ _]per[ _]": "/",
    r"(?<![a-z])(?:seconds?|secs?|sn|saniye|se[gk]|segundos?)(?![a-z])": "s",
    r"(?<![a-z])(?:s ?(?:squared|kare)|square s)(?![a-z])": "s2",
    r"(?<![a-z])g ?(?:%|[(\[]%[)\]])": "%g",
    # Outside these places, "ug" is the usual symbol for the ground's motion.
    r"([(\[:=] ?|\b(?:in|of) |acc[a-z]*[ _])ug(?![a-z])": r"\1μg",
}
_LENGTH = r"(?:[nuμmcdk]?m|in|ft)"
_PER_S2 = r"(?: ?[/_] ?\(?s ?(?:(?:\^|\*\*)? ?\(?2|[/*.·]? ?s)|[ .*·_]?s ?(?:\^|\*\*)?\(?-2|p?s2)"
_SOME_G = r"[nμmcd%]?g"
_UNIT = re.compile(
    rf"(?<![a-zμ])(?P<length>{_LENGTH}){_PER_S2}(?![a-z0-9])"
    r"|(?<![a-zμ])(?P<gal>[uμm]?gal)s?(?![a-z])"
    rf"|(?<![a-zμ])(?P<g>{_SOME_G})(?:'?s)?(?![a-z0-9-]| ?=| ?[/*] ?[a-z]|\.[a-z])"
)
# A lone g is a unit only at the end of the text, or where the words before it say so.
_BEFORE_G = re.compile(r"(?:[(\[_/,]|\b(?:in|of|are|is|units?|birimi?|acc[a-z]*\.?|ivme[a-z]*) ?[:=]?) ?$")
_NUMBER_BEFORE = re.compile(
    r"(?<![a-wyz_\d.])(?:10 ?(?:\^|\*\*) ?\(?(-\d\d?)\)?|(\d*[.,]?\d+(?:e-\d\d?)?)) ?$"
)
_TENTHS = re.compile(r" ?/ ?(10{1,9})(?![\d.])")
# "g x 10^3" may say that the values were multiplied, or that they have to be.
_MULTIPLIED = re.compile(r"(?<![a-z])[x*×] ?\(?\d|10 ?\^|1e-?\d|(?:g|gal|2)\)? ?[/*] ?\d|\d ?[x*×] ?[a-z]")
_LABEL = re.compile(
    r"(?i)(?:^\W*|[;,|] *|\s{2,}|\b(?:in|data|y|values?|amplitude|output|physical|acc\w*|[iİ]vme)[ _])"
    r"(?:units?|unidad(?:es)?|unit[eé]s?|einheit|b[iİ]r[iİ]m[iİ]?)\b"
    r"(?: of (?:the )?(?:acc\w*|data|measure\w*))?(?:\s+(?:of|are|is)\b|\s*[:=,;]|\s)[\s:=,;]*([^;\n]+)"
)
_LIKE_A_UNIT = re.compile(
    r"[/^%*×]|\d ?g|(?<![a-z])(\w{0,2}g|\w*gals?|counts?|cnts?|volts?|mv|lsb|adc|digits?)$"
)


def per_g(units: str) -> float:
    """How many of `units` make 1 g. The name is one that `stated_units` gives, or "gal"."""
    factor, _, name = units.rpartition(" ")
    prefix, base = ("", name) if name in _BASES_G else (name[0], name[1:])
    return _BASES_G[base] * _PER_BASE[prefix] / float(factor or 1)


def same_units(first: str, second: str) -> bool:
    """Whether two names, such as "gal" and "cm/s2", are one unit."""
    return math.isclose(per_g(first), per_g(second))


def stated_units(*texts: str) -> str | None:
    """The unit of acceleration that these pieces of header name, if they name exactly one."""
    found = {name for text in texts for name in _units_in(_respelt(text))}
    return found.pop() if len(found) == 1 else None


def labelled_units(line: str) -> str:
    """What follows a label such as "Units:" or "in units of", as it is written; else nothing."""
    found = _LABEL.search(line)
    written = re.split(r"\s{3,}|\.\s|,\s*\w+ ?[:=]", found[1])[0].strip(" .,") if found else ""
    return "" if re.fullmatch(r"m?s|s\.?i\.?|\W*|unknown|none|n/a", _respelt(written)) else written


def bracketed_units(name: str) -> str:
    """What a column's name has in its last brackets, as it is written: "counts" in "acc (counts)"."""
    found = re.search(r"[(\[]([^(\[]*)[)\]]\W*$", name)
    return found[1].strip() if found else ""


def looks_like_a_unit(written: str) -> bool:
    """Whether words in brackets are a unit, though perhaps an unknown one, and not a remark."""
    return bool(_LIKE_A_UNIT.search(_respelt(written)))


def other_quantity(written: str) -> str | None:
    """ "velocity" for a unit such as cm/s, "displacement" for one such as mm, and None for any other."""
    text = re.sub(r"^(?:s|time)\b\W*(?:and )?|(?<=.) ?[(\[].*|,.*", "", _respelt(written).strip("()[] "))
    if re.fullmatch(rf"[\d. ]*(?:{_LENGTH}(?: ?[/_] ?s|[ .*·]?s\^?-1|ps)|kine)", text):
        return "velocity"
    return "displacement" if re.fullmatch(rf"[\d. ]*(?:{_LENGTH}|microns?)", text) else None


def _respelt(text: str) -> str:
    """One spelling for each prefix and base. "üg" is the ground's acceleration, and no millionth of g."""
    text = fold(re.sub(r"[üÜ]_?g\b", "acc", re.sub(r"[${}\\]", "", text[:1000]))).replace("−", "-")
    for words, symbol in _SPELLINGS.items():
        text = re.sub(words, symbol, text)
    return text


def _units_in(text: str) -> list[str]:
    names = []
    for unit in _UNIT.finditer(text):
        before, after = text[: unit.start()], text[unit.end() :]
        factor = 1.0
        if (number := _NUMBER_BEFORE.search(before)) and (unit["g"] or not re.fullmatch(r"\d ", number[0])):
            before = before[: number.start()].rstrip("x*× ") + " "
            factor = 10.0 ** int(number[1]) if number[1] else float(number[2].replace(",", "."))
            declared = re.search(r"(?:units?|birimi?) ?(?:of|[:=])? $", before) or "-" in number[0]
            if not (declared and factor > 0 and math.isclose(factor, 10.0 ** round(math.log10(factor)))):
                continue  # an amount, as in "g = 9.81 m/s2"
        elif unit["g"] and not (
            _BEFORE_G.search(before) or (before[-1:] in " " and re.match(r"$| cinsinden|/\d", after))
        ):
            continue
        if tenths := _TENTHS.match(after):
            factor, after = factor / int(tenths[1]), after[tenths.end() :]
        if _MULTIPLIED.search(f"{before}g{after}"):
            return []
        name = f"{unit['length']}/s2" if unit["length"] else unit["gal"] or unit["g"]
        name = "cm/s2" if name == "gal" else name.replace("μ", "u")
        names.append(name if factor == 1 else f"{factor:g} {name}")
    return names
