#!/bin/sh
# Pictures under a Graphviz that lacks plugins, as Debian's does since version 14.
. "$SOURCE_DIR/tests/tap.sh"
plugins=$(pkg-config --variable=libdir libgvc)/graphviz

# only PATTERN: from here on, Graphviz knows just the plugins whose names match.
only() {
    rm -rf plugins && mkdir plugins && ln -s "$plugins"/libgvplugin_* plugins || return
    for list in "$plugins"/config*; do
        awk -v wanted="$1" '/^libgvplugin_/ { keep = $1 ~ wanted } keep' "$list" >"plugins/${list##*/}"
    done
    export GVBINDIR="$work/plugins"
}

draws_all_formats() {
    only dot_layout || return
    spanlab -c 'let e = min(.* "Seller" x{"a"+}); doc "Sellera"' \
        -c 'draw e > "a.svg"; draw e > "a.png"; draw e > "a.pdf"; draw e > "a.tex"; draw e > "a.txt"' \
        -c 'trellis e > "b.png"; trace e > "a.html"; steps det("ab") > "b.pdf"' \
        -c 'draw min([ab]* "a" [ab]{3}) > "c.svg"; dot e > "a.dot"; assert equiv e, import("a.dot")' \
        2>errors || { cat errors; return 1; }
    same "$(cat errors)" "" && grep -q '</svg>' a.svg && grep -q PNG a.png && grep -q %%EOF b.pdf
}

dense='draw min([ab]* "a" [ab]{6}) > "dense.svg"'
falls_back_on_dot() {
    only dot_layout && spanlab -c "$dense" 2>errors && grep libgvplugin-neato-layout errors &&
        same "$(grep -c 'class="node"' dense.svg) $(grep -c 'class="edge"' dense.svg)" "128 256"
}

names_the_missing_plugin() {
    only core && ! spanlab -c 'draw "a" > "none.svg"' 2>errors && grep dot_layout errors && [ ! -e none.svg ]
}

# The package tools are stand-ins, and the build ends at its first step.
bootstrap_installs_the_newest_plugin() {
    mkdir tree tools && cp "$SOURCE_DIR/bootstrap" tree || return
    for tool in 'id echo 0' 'dpkg-query false' 'autoreconf false' 'apt-get echo "$@" >>asked' \
        'apt-cache printf "libgvplugin-neato-layout%s\n" 8 10 10-dbgsym'; do
        printf '#!/bin/sh\n%s\n' "${tool#* }" >"tools/${tool%% *}" && chmod +x "tools/${tool%% *}" || return
    done
    PATH="$work/tools:$PATH" sh tree/bootstrap build
    grep '^install .* libgvplugin-neato-layout10$' asked
}
check "bootstrap installs the plugin for dense pictures" bootstrap_installs_the_newest_plugin

set -- "$plugins"/config*
if [ -f "$1" ]; then
    check "every format needs only the plugin dot_layout" draws_all_formats
    check "a dense picture is drawn without sfdp, with a note that names its package" falls_back_on_dot
    check "without dot_layout, the error names it" names_the_missing_plugin
else
    skip "pictures without plugins" "no list of plugins in $plugins"
fi
