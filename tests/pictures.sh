#!/bin/sh
# make check-pictures: TikZ, slides and tables under pdflatex, and the web pages in headless Chromium.
. "$SOURCE_DIR/tests/tap.sh"
cat >definitions.span <<'EOF'
let awkward = "\\ \" < & _ % { } $ # ~ ^ </script><b> \x01\x1B é 漢"
let tiny    = x{"a"+} "b"
let field   = [^,\n]*
let seller  = .* "Seller: " x{field} "," field (", " y{[^\n]*} | "") "\n" .*
let names   = automaton(start "a_b$"; final "{\\}"; "a_b$" -> "{\\}" : [%&#], open long_name)
let abb     = textbook('(a+b)*abb')
doc "aab"
EOF

typesets() {
    spanlab -i definitions.span -c "$1 > \"picture.tex\"" &&
        pdflatex -halt-on-error -interaction=batchmode -no-shell-escape picture.tex ||
        { tail -n 20 picture.log; return 1; }
}
for picture in 'draw tiny' 'draw det(seller)' 'draw x{awkward}' 'draw names' 'draw "ab"{50}' 'trellis tiny' \
    'draw rule(x y & x: "a" z & y: z "b")' 'set subsets on; draw det(tiny)' 'debug tiny; step; draw'; do
    check "pdflatex: $picture" typesets "$picture"
done

for table in 'show det(seller)' 'show names' 'why tiny "!"' 'set' \
    'doc "\\ \" < & _ % { } $ # ~ ^ [ é 漢"; list anywhere(x{.+})'; do
    check "pdflatex: $table" typesets "$table"
done

# compiles NAME: without an error, and with nothing that sticks out of a page.
compiles() {
    pdflatex -halt-on-error -interaction=batchmode -no-shell-escape "$1.tex" && ! grep Overfull "$1.log" ||
        { tail -n 20 "$1.log"; return 1; }
}
pages() { pdfinfo "$1" | sed -n 's/^Pages: *//p'; }
# In thirds of a point.
smallest_type() {
    pdftohtml -xml -zoom 3 -stdout "$1" | sed -n 's/.*<fontspec.* size="\([0-9]*\)".*/\1/p' | sort -n | head -n 1
}

fits_frames() {
    {
        printf '%s\n' '\documentclass{beamer}' '\usepackage{tikz, standalone}' '\begin{document}'
        number=0
        for command; do
            number=$((number + 1))
            spanlab -i definitions.span -c "$command > \"part$number.tex\"" || return
            printf '%s\n' "\\begin{frame}{A title}\\input{part$number}\\end{frame}"
        done
        printf '%s\n' '\end{document}'
    } >lecture.tex
    compiles lecture && same "$(pages lecture.pdf)" $# && [ "$(smallest_type lecture.pdf)" -ge 24 ]
}
check "Beamer: pictures and tables through input, at 8 pt or more" fits_frames 'draw seller' 'draw det(seller)' \
    'draw min(seller)' 'draw abb' 'draw det(abb)' 'draw min(abb)' 'trellis tiny' 'show min(abb)' 'list tiny'

has_all_steps() {
    steps=$(spanlab -i definitions.span -c "steps $1" | sed -n '1s/^step 1 of \([0-9]*\).*/\1/p')
    spanlab -i definitions.span -c "steps $1 > \"slides.tex\"; steps $1 > \"own.pdf\"" && compiles slides &&
        same "$(pages slides.pdf) $(pages own.pdf)" "$steps $steps" && pdftotext own.pdf - | grep 'done: '
}
for construction in 'thompson(x{awkward})' 'det(abb)' 'min(abb)' 'det(names)' 'formula(min(abb))' \
    'join(min(tiny), min(x{.*} .))' 'dag(rule(x y & x: y "a" & y: x))'; do
    check "Beamer and PDF: steps $construction" has_all_steps "$construction"
done

# verdict PAGE DRIVER: what the driver says after it has used the page.
verdict() {
    cat "$SOURCE_DIR/tests/$2" >>"$1"
    [ "$(id -u)" != 0 ] || as_root=--no-sandbox
    timeout 120 "${CHROMIUM:-chromium}" ${as_root-} --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync --user-data-dir="$work/profile" \
        --dump-dom "file://$work/$1" 2>/dev/null | sed -n 's|.*<title>\(.*\)</title>.*|\1|p' | head -n 1
}

page_works() {
    spanlab -i definitions.span -c 'doc "zz\\ \" < & _ % { } $ # ~ ^ </script><b> \x01\x1B é 漢zz"' \
        -c 'trace "zz" x{awkward} "z"* > "run.html"' || return
    same "$(verdict run.html page_driver.html)" "verdict: fine"
}
check "Chromium: the trace page" page_works

slides_work() {
    spanlab -i definitions.span -c 'steps thompson("</script><b>" | x{"a"}) > "slides.html"' &&
        same "$(verdict slides.html slides_driver.html)" "verdict: fine"
}
check "Chromium: slides" slides_work
