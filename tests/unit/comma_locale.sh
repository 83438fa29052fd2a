#!/bin/sh
# Usage: comma_locale.sh FOLDER
# Builds a glibc locale with a decimal comma, since a machine need not have one installed.
set -eu
mkdir -p "$1"
cd "$1"
printf '%s\n' '<escape_char> /' CHARMAP '<U0000>..<U007F> /x00' 'END CHARMAP' >charmap
printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep "."' 'grouping 3' 'END LC_NUMERIC' >source
# Status 1 says only that the other categories are missing.
localedef --quiet --force --charmap ./charmap --inputfile ./source ./comma || [ $? -eq 1 ]
