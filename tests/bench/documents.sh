#!/bin/sh
# documents.sh DIR makes the benchmark's documents. Three are cut from Debian packages, which are
# downloaded and unpacked but not installed; the others are generated.
set -eu
export LC_ALL=C
mkdir -p "$1"
cd "$1"

# from_package OUTPUT PACKAGE MEMBER FILTER...
from_package() {
    output=$1 package=$2 member=$3
    shift 3
    [ ! -s "$output" ] || return 0
    apt-get download -qq "$package" || { echo "cannot download $package; try apt-get update" >&2; exit 2; }
    dpkg-deb --fsys-tarfile "$package"_*.deb | tar -xO "./usr/share/$member" | gzip -d | "$@" >part
    mv part "$output"
    rm "$package"_*.deb
}

generate() {
    output=$1
    shift
    [ -s "$output" ] || { "$@" >part && mv part "$output"; }
}

bases() { grep -v '^>' | tr -d '\n'; }

# Draws come from the Lehmer generator with seed 1, so the counts are the same everywhere.
lehmer='function draw(n) { state = (state ? state : 1) * 16807 % 2147483647; return state % n }'

registry() {
    awk "$lehmer"' BEGIN {
        people = split("John Marcelo Mark Ana Li Fatima Olga Pedro Sara Tomas", person)
        while (rows++ < 1000000) {
            party = person[1 + draw(people)] ", ID" draw(100000)
            role = draw(4)
            amount = draw(900)
            print role < 2 ? "Buyer: " party ", P" amount : "Seller: " party (role == 2 ? "" : ", $" amount + 1 ",000")
        }
    }'
}

access_log() {
    awk "$lehmer"' BEGIN {
        while (rows++ < 300000)
            printf "10.%d.%d.%d - %s [%02d/Mar/2024:%02d:%02d:%02d +0000] \"%s /item/%d HTTP/1.1\" %d %s\n",
                draw(256), draw(256), draw(256), draw(3) ? "-" : "user" draw(500), 1 + draw(28), draw(24),
                draw(60), draw(60), draw(5) ? "GET" : "POST", draw(99999), draw(9) ? 200 : 404, draw(9) ? draw(50000) : "-"
    }'
}

# The small letters of half the dictionary, put into the Cyrillic alphabet.
cyrillic() { head -c 20000000 english.txt | tr 'a-z' '\320-\351' | iconv -f ISO-8859-5 -t UTF-8; }

frequent_words() {
    tr -cs 'a-z' '\n' <english.txt | awk 'length > 5 { n[$0]++ } END { for (w in n) print n[w], w }' |
        sort -k1,1nr -k2 | awk 'NR <= 5000 { printf "%s%s", (NR > 1 ? "|" : ""), $2 }'
}

from_package english.txt dict-gcide dictd/gcide.dict.dz tr -cd '\n -~'
from_package protein.txt mmseqs2-examples doc/mmseqs2/example-data/DB.fasta.gz grep -v '^>'
from_package genome.txt bowtie-examples doc/bowtie/examples/genomes/NC_008253.fna.gz bases
generate registry.txt registry
generate access.log access_log
generate cyrillic.txt cyrillic
generate words.txt frequent_words
