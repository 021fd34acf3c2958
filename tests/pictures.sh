#!/bin/sh
# make check-pictures: TikZ under pdflatex, and the trace page in headless Chromium.
. "$SOURCE_DIR/tests/tap.sh"
cat >definitions.span <<'EOF'
let awkward = "\\ \" < & _ % { } $ # ~ ^ </script><b> \x01\x1B é 漢"
let tiny    = x{"a"+} "b"
let field   = [^,\n]*
let seller  = .* "Seller: " x{field} "," field (", " y{[^\n]*} | "") "\n" .*
let names   = automaton(start "a_b$"; final "{\\}"; "a_b$" -> "{\\}" : [%&#], open long_name)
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

page_works() {
    spanlab -i definitions.span -c 'doc "zz\\ \" < & _ % { } $ # ~ ^ </script><b> \x01\x1B é 漢zz"' \
        -c 'trace "zz" x{awkward} "z"* > "run.html"' || return
    cat "$SOURCE_DIR/tests/page_driver.html" >>run.html
    [ "$(id -u)" != 0 ] || as_root=--no-sandbox
    same "$(timeout 120 "${CHROMIUM:-chromium}" ${as_root-} --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync --user-data-dir="$work/profile" \
        --dump-dom "file://$work/run.html" 2>/dev/null | sed -n 's|.*<title>\(.*\)</title>.*|\1|p' | head -n 1)" "verdict: fine"
}
check "Chromium: the trace page" page_works
