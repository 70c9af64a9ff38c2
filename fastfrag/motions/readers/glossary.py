"""The words of records' headers in other languages, so that one set of English rules reads all."""

import re
import unicodedata

# The Latin words are Spanish, Italian, Portuguese, French, German and Turkish, without accents.
# A phrase comes before any word that is a part of it: "vel. de muestreo" is no velocity.
_OF = r" (?:de |di |da |do |d'|du |des |dei |de l[oa]s? |d[oa]s )?"
_SAMPLING = r"(?:muestreo|campionamento|amostragem|echantillonnage)"
_LATIN = {
    "sampling rate": (
        rf"(?:vel\.?|velocidade?|frec\.?|fre[cq]uen(?:cia|za|ce)|freq\.?|ta[sx]a|taux|razon){_OF}"
        rf"{_SAMPLING}|abtast(?:rate|frequenz)|ornekleme (?:frekansi|hizi|orani)"
    ),
    "time step": (
        rf"(?:intervall?[oe]|pas(?:s?o)?|period[oe]|incremento){_OF}"
        rf"(?:{_SAMPLING}|tiempo|tempo|temps|temporale?)"
        r"|zeit(?:schritt(?:weite)?|intervall|inkrement)|abtast(?:intervall|zeit)"
        r"|(?:zaman|ornekleme) (?:araligi|adimi)"
    ),
    "samples/s": r"(?:muestras|campioni|amostras|echantillons|ornek) ?(?:/|por |par |al )s[a-z]*",
    "number of points": (
        rf"(?:numero|nombre|num\.?|n[o\u00b0]\.?|cantidad)(?: total)?{_OF}"
        r"(?:muestras|puntos|datos|campioni|punti|dati|amostras|pontos|points|echantillons)"
        r"|anzahl (?:der )?(?:werte|messwerte|punkte|datenpunkte)|(?:veri|ornek|nokta) sayisi"
    ),
    "units": (
        rf"(?:unidad(?:es?)?|unita|unites?)(?:{_OF}(?:datos|dati|dados|donnees|me(?:dida|sure)"
        r"|misura))?|einheit(?:en)?|birimi?"
    ),
    "scale factor": rf"fa(?:ctor|ttore|tor|cteur){_OF}(?:e?scala|echelle)|skalierungsfaktor",
    "wave speed": rf"(?:velocidade?|velocita|vitesse){_OF}(?:delle )?ond[ae]s?|dalga(?:si)? hizi",
    "acceleration": r"ac+elera(?:cion(?:es)?|zion[ei]|cao|coes)|beschleunigung(?:en)?|ivme(?:si)?",
    "velocity": r"veloci(?:dad|dade|ta)|vitesse|geschwindigkeit|hiz",
    "displacement": (
        r"desplazamiento|spostamento|deslocamento|deplacement|verschiebung|yer ?degistirme"
        r"|deplasman"
    ),
    "spectrum": r"espectros?|spettr[oi]|spectres?|(?:antwort)?spektr(?:um|en|umu)",
    "period": r"period[oe]|periyot",
    "frequency": r"fre[cq]uen(?:cia|za|ce|z)|frekans",
    "time": r"tiempo|tempo|temps|zeit|zaman",
    "peak": r"maxim[aoe]|maximale|massim[ao]|pico|picco|spitzenwert|maksimum|en buyuk",
    "component": (
        r"componente|composante|komponente|bilesen|direc(?:cion|ao)|direzione|richtung|yon"
        r"|orienta(?:cion|zione|mento|cao)|dogrultu"
    ),
    "channel": r"canale?|kanal",
    "station": r"estac(?:ion|ao)|stazione|istasyon",
    "uncorrected": (
        r"(?:no|sin) corregi(?:d[oa]|r)|non corr(?:ett[oa]|igee?)|nao corrigid[oa]|unkorrigiert"
    ),
}
# Japanese, and simplified and traditional Chinese.
_EAST_ASIAN = {
    "sampling rate": "サンプリング(?:周波数|レート)|標本化周波数|[采採取][样樣][频頻]?率",
    "time step": "(?:サンプリング|[采採取][样樣]|[时時][间間])(?:[间間]隔|周期|刻み|步[长長])",
    "number of points": "データ[個点]?数|サンプル数|(?:[采採取][样樣]|[数數][据據])?[点點][数數]",
    "units": "[単单單]位",
    "peak": "最大[値值]?|峰值",
    "acceleration": "加速度",
    "wave speed": "波速度?",
    "velocity": "速度",
    "displacement": "変位|位移",
    "spectrum": "(?:応答)?スペクトル|反[应應][谱譜]",
    "period": "[周週]期",
    "frequency": "周波数|振動数|[频頻]率",
    "time": "[时時][间間刻]",
    "UD": "(?:上下動?|鉛直|垂直|[竖豎][直向])(?:方?向)?",
    "NS": "南北(?:方?向)?",
    "EW": "[東东]西(?:方?向)?",
    "component": "成分|分量|方向",
    "station": "観測点|台站|[测測]站",
    "uncorrected": "未校正|未補正",
    "gal": "ガル",
    "ms": "毫秒|ミリ秒",
    "s": "秒",
}
_WORDS = [
    *((re.compile(rf"(?<![a-z])(?:{x})(?![a-z])", re.IGNORECASE), to) for to, x in _LATIN.items()),
    *((re.compile(foreign), f" {to} ") for to, foreign in _EAST_ASIAN.items()),
]
# Turkish letters, also as they look when its code page is taken for the Western one.
_LETTERS = str.maketrans("\u0131\u00fd\u00dd\u00fe\u00de\u00f0\u00d0\u2019", "iiIsSgG'")


def in_english(text: str) -> str:
    """The text without accents, with single spaces, and with the words that matter translated."""
    if not text.isascii():
        apart = unicodedata.normalize("NFKD", text.translate(_LETTERS))
        text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", apart))
        text = text.replace("\u2212", "-")
    text = re.sub(r"[^\S\n]+", " ", text)
    for foreign, english in _WORDS:
        text = foreign.sub(english, text)
    text = re.sub(r"(?<=[(\[/]) +| +(?=[)\]/])", "", text)
    return re.sub(" +", " ", text).strip()
