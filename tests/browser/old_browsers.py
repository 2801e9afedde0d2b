"""What the oldest supported browsers lack, by MDN's compatibility data."""

import json
import re
from functools import cache

from scripts.frontend import FRONTEND, MODULES

COMPATIBILITY = MODULES / "@mdn" / "browser-compat-data" / "data.json"
_MDN_NAMES = {"ios": "safari_ios"}
_NEWEST = 10_000

_TAKE_AWAY = """
const { checkVisibility } = Element.prototype;
for (const [name, member] of %s) {
    const owner = window[name];
    if (!member) delete window[name];
    else if (member.endsWith("_static")) delete owner?.[member.slice(0, -7)];
    else for (const holder of [owner, owner?.prototype]) delete holder?.[member];
}
// Playwright takes this one from the prototype itself. No element has it.
// A new tab runs this script twice in one window.
Object.defineProperty(Element.prototype, "checkVisibility", {
    configurable: true,
    get() { return this === Element.prototype ? checkVisibility : undefined; },
});
// Before Chrome 106, these values are errors.
Intl.NumberFormat = new Proxy(Intl.NumberFormat, {
    construct(original, [locales, options]) {
        if (options?.signDisplay === "negative") throw new RangeError("signDisplay");
        return new original(locales, options);
    },
});
"""


@cache
def _oldest() -> dict[str, float]:
    """The browsers that the app is built for."""
    config = (FRONTEND / "vite.config.ts").read_text()
    targets = re.findall(r'"([a-z]+)([\d.]+)"', re.search(r"target: \[.*\]", config)[0])
    return {_MDN_NAMES.get(name, name): float(version) for name, version in targets}


def _number(version) -> float:
    return float(version.lstrip("≤")) if version and version != "preview" else float("inf")


def _is_lacking(feature) -> bool:
    def has(statement, version):
        added = statement["version_added"]
        removed = statement.get("version_removed")
        return "flags" not in statement and _number(added) <= version < _number(removed)

    def anywhere(browser, version):
        stated = feature["__compat"]["support"][browser]
        return any(has(each, version) for each in (stated if type(stated) is list else [stated]))

    # What some browser lacks to this day cannot be relied on anyway, and is no matter of age.
    return "__compat" in feature and any(
        anywhere(browser, _NEWEST) and not anywhere(browser, version)
        for browser, version in _oldest().items()
    )


def _lacking_in(features):
    """(name, None) for a whole feature, and (name, part) for a part of one."""
    for name, feature in features.items():
        if _is_lacking(feature):
            yield name, None
        else:
            yield from ((name, part) for part, its in feature.items() if _is_lacking(its))


@cache
def ageing_script() -> str:
    """Takes those classes and methods out of a page, before its own scripts run."""
    data = json.loads(COMPATIBILITY.read_bytes())
    features = data["javascript"]["builtins"] | data["api"]
    return _TAKE_AWAY % json.dumps(list(_lacking_in(features)))


def too_new_in(styles: str) -> set[str]:
    """The properties, values, functions, units, selectors and at-rules in it that are lacking."""
    css = json.loads(COMPATIBILITY.read_bytes())["css"]
    patterns = {"nesting": "&", "cq units": r"\dcq", "lh": r"\dr?lh\b", "dvh": r"\d[dsl]v[hwib]\b"}
    for name, value in _lacking_in(css["properties"]):
        if value is None:
            patterns[name] = rf"[{{;]\s*{name}:"
        else:
            patterns[f"{name}: {value}"] = rf"[{{;]\s*{name}:\s*{value}\s*[;}}]"
    for name, part in _lacking_in(css["types"]):
        patterns[f"{part or name}()"] = rf"[\s:(,]{part or name}\("
    for group, sign in (("selectors", ":"), ("at-rules", "@")):
        for name in (name for name, part in _lacking_in(css[group]) if part is None):
            patterns[sign + name] = rf"{sign}{name}(?![\w-])[^;{{}}]*{{"
    return {name for name, pattern in patterns.items() if re.search(pattern, styles)}
