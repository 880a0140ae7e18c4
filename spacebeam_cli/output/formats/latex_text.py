"""Any text in LaTeX that needs no package. It is ASCII, so every engine reads it alike."""

import unicodedata
from functools import cache

_IN_MATHS = (
    r"×\times ·\cdot →\rightarrow ←\leftarrow −- ±\pm ≤\leq ≥\geq ≠\neq ≈\approx ∞\infty √\surd ∂\partial ⌀\oslash "
    r"…\ldots °^\circ ′' ″'' << >> || µ\mu ∆\Delta α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta "
    r"ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi "
    r"ω\omega ΑA ΒB Γ\Gamma Δ\Delta ΕE ΖZ ΗH Θ\Theta ΙI ΚK Λ\Lambda ΜM ΝN Ξ\Xi ΟO Π\Pi ΡP Σ\Sigma ΤT Υ\Upsilon "
    r"Φ\Phi ΧX Ψ\Psi Ω\Omega ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ₀_0 ₁_1 ₂_2 ₃_3 ₄_4"
)
# A bracket or a star would be read as a command's option, and hyphens would join.
_IN_TEXT = (
    r"&\& %\% #\# [{[} ]{]} *{*} --{} –-- —--- ‘` ’' “`` ”'' "
    r"ß{\ss} ø{\o} Ø{\O} æ{\ae} Æ{\AE} œ{\oe} Œ{\OE} ł{\l} Ł{\L} ı{\i}"
)
_SPELT = (
    {entry[0]: f"${entry[1:]}$" for entry in _IN_MATHS.split()}
    | {entry[0]: entry[1:] for entry in _IN_TEXT.split()}
    | {symbol: f"\\texttt{{\\char{ord(symbol)}}}" for symbol in '\\^~"${}`_'}
    | {"\xa0": "~", "\n": r"\newline "}
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc"))


@cache
def _character(one: str) -> str:
    if one in _SPELT or (one.isascii() and one.isprintable()):
        return _SPELT.get(one, one)
    base, *marks = list(unicodedata.normalize("NFD", one))
    if marks and "U+" not in _character(base) and all(mark in _ACCENTS for mark in marks):
        text = "\\i" if base == "i" and marks[0] not in "\u0323\u0327" else _character(base)
        for mark in marks:
            text = f"\\{_ACCENTS[mark]}{{{text}}}"
        return text
    # The standard fonts lack it, so its code is given.
    return f"{{[}}U+{ord(one):04X}{{]}}"


def escaped(text: str, breakable: bool = False) -> str:
    """A `breakable` text may be broken even within a long word."""
    words = unicodedata.normalize("NFC", text).split(" ")
    return " ".join(("\\allowbreak{}" * (breakable and width(word) > 16)).join(map(_character, word)) for word in words)


def width(text: str) -> float:
    """At most, in digits."""
    return max(sum(map(_width, line)) for line in text.split("\n"))


@cache
def _width(one: str) -> float:
    if "U+" in _character(one):
        return 9.5
    if one in " .,:;-ilIjft()[]'·":
        return 0.8
    return (
        1.0
        if one.isdigit()
        else 2.1
        if one in "WM—"
        else 1.12
        if one.isascii() and one.islower() and one not in "mw"
        else 1.7
    )
