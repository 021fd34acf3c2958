#!/bin/sh
# documents.sh DIR makes the benchmark's documents. Four are cut from Debian packages, which are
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
    dpkg-deb --fsys-tarfile "$package"_*.deb | tar -xO "./usr/share/$member" | gzip -dcf | "$@" >part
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

# pick("a|b|c") is one of the three.
drawing="$lehmer"'
    function pick(choices, each, count) { count = split(choices, each, "|"); return each[1 + draw(count)] }
    function address() { return (1 + draw(223)) "." draw(256) "." draw(256) "." draw(256) }
    function host() { return draw(3) ? address() : pick("dsl|mail|node|gw") "-" draw(900) "." pick("example.net|isp.example.org") }
    function clock() { return sprintf("%02d:%02d:%02d", draw(24), draw(60), draw(60)) }
    function month() { return pick("Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec") }'

syslog() {
    awk "$drawing"'
    function event(kind, pid) {
        kind = draw(20)
        pid = "[" (1 + draw(32000)) "]: "
        if (kind < 6)
            return "sshd(pam_unix)" pid "authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=" \
                host() pick(" |  user=root|  user=guest")
        if (kind < 14)
            return "ftpd" pid "connection from " address() " (" (draw(2) ? host() : "") ") at " \
                pick("Mon|Tue|Wed|Thu|Fri") " " month() " " (1 + draw(28)) " " clock() " 2024 "
        if (kind < 17)
            return "su(pam_unix)" pid "session " pick("opened|closed") " for user " pick("news|mail|test") pick("| by (uid=0)")
        if (kind < 18)
            return "sshd(pam_unix)" pid "check pass; user unknown"
        return pick("kernel|kernel|logrotate|cups") ": " pick("restart.|startup succeeded|eth0: link up, 1000 Mb/s|Memory: " draw(999999) "k free")
    }
    BEGIN { while (rows++ < 290000) printf "%s %2d %s combo %s\n", month(), 1 + draw(28), clock(), event() }'
}

combined_log() {
    awk "$drawing"' BEGIN {
        agents = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0|curl/8.5.0|" \
            "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/126.0 Safari/537.36|probe \\\"v2\\\""
        while (rows++ < 170000)
            printf "%s - %s [%02d/%s/2024:%s +0000] \"%s /%s/%d%s HTTP/1.1\" %s %s \"%s\" \"%s\"\n",
                draw(20) ? host() : sprintf("2001:db8::%x", draw(65536)), draw(4) ? "-" : "user" draw(500),
                1 + draw(28), month(), clock(), pick("GET|GET|GET|POST"), pick("item|static/img|api/v2/orders"),
                draw(99999), pick("|.png|?page=2&sort=price"), pick("200|200|200|304|404"), draw(9) ? draw(50000) : "-",
                draw(3) ? "https://shop.example.com/item/" draw(99999) : "-", pick(agents)
    }'
}

# 5 MB of lines of four kinds in turn.
mixed_log() { paste -d '\n' syslog.txt combined.log unicode.txt registry.txt | head -n 52000; }

fifteen_times() { awk '{ line[NR] = $0 } END { while (n++ < 15) for (i = 1; i <= NR; i++) print line[i] }'; }

long_words() { grep -oE '[a-z]{10,}' english.txt | sort -u | awk 'NR <= 40000'; }

# The small letters of half the dictionary, put into the Cyrillic alphabet.
cyrillic() { head -c 20000000 english.txt | tr 'a-z' '\320-\351' | iconv -f ISO-8859-5 -t UTF-8; }

frequent_words() {
    tr -cs 'a-z' '\n' <english.txt | awk 'length > 5 { n[$0]++ } END { for (w in n) print n[w], w }' |
        sort -k1,1nr -k2 | awk 'NR <= 5000 { printf "%s%s", (NR > 1 ? "|" : ""), $2 }'
}

from_package english.txt dict-gcide dictd/gcide.dict.dz tr -cd '\n -~'
from_package protein.txt mmseqs2-examples doc/mmseqs2/example-data/DB.fasta.gz grep -v '^>'
from_package genome.txt bowtie-examples doc/bowtie/examples/genomes/NC_008253.fna.gz bases
from_package unicode.txt unicode-data unicode/UnicodeData.txt fifteen_times
generate registry.txt registry
generate access.log access_log
generate cyrillic.txt cyrillic
generate syslog.txt syslog
generate combined.log combined_log
generate mixed.txt mixed_log
generate frequent-words.txt frequent_words
generate long-words.txt long_words
