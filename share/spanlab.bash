# Bash completion for spanlab. The options and their choices are read from --help.
_spanlab() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} help choices
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    help=$("$1" --help 2>/dev/null)
    case $before in
    -c | -e | -x | -P | --grok | --max | --page | --memory | --timeout | --threads)
        compopt +o default 2>/dev/null
        return
        ;;
    --encoding) choices="auto $(iconv -l | tr -d /)" ;;
    --*) choices=$(awk -v option="$before" '$1 == option && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }' <<<"$help") ;;
    esac
    if [[ -z $choices && $word == -* ]]; then
        choices="-c -e -x -P $(grep -o -- '--[a-z][a-z-]*' <<<"$help" | sort -u)"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _spanlab spanlab
