"""Writes normalization.txt from Python's copy of the Unicode Character Database: python3 make-table.py > normalization.txt"""
import unicodedata

print(f"# From the Unicode Character Database {unicodedata.unidata_version}, (c) Unicode, Inc., under the Unicode License.")
print("# Code point, combining class, kind and parts. The kinds: = composes again, > does not, ~ compatibility, . no parts.")
for point in range(0x110000):
    letter = chr(point)
    parts = unicodedata.decomposition(letter).split()
    if 0xAC00 <= point <= 0xD7A3 or not (parts or unicodedata.combining(letter)):
        continue
    if not parts:
        kind = "."
    elif parts[0].startswith("<"):
        kind, parts = "~", parts[1:]
    else:
        kind = "=" if unicodedata.normalize("NFC", letter) == letter else ">"
    print(f"{point:X}", f"{unicodedata.combining(letter):X}", kind, *(part.lstrip("0") for part in parts))
