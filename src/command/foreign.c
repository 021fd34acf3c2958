/* Each translator gives the regex that a pattern stands for in one syntax, or NULL if the pattern
 * shows no sign of that syntax. They need not be perfect: a translation is parsed, and mostly
 * tried, before anybody sees it. */
#include "command/foreign.h"

#include "syntax/extent.h"

#include <string.h>

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SMALL_LETTERS "abcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

/* The bytes of an escape, of a class, or else just one. */
static size_t token_length(const char *at) {
    if (at[0] == '\\' && at[1] != '\0')
        return 2;
    const size_t end = at[0] == '[' ? class_end(at, strlen(at), 0) : UNENDED;
    return end == UNENDED ? 1 : end;
}

typedef struct {
    const char *from, *to;
} Replacement;

/* Replaces what stands outside classes; NULL if nothing is replaced. The list ends with NULL. */
static const char *replaced(const char *regex, const Replacement *replacements) {
    Buffer out = {0};
    bool changed = false;
    while (*regex != '\0') {
        const Replacement *match = replacements;
        while (match->from != NULL && !text_starts_with(regex, match->from))
            match++;
        const size_t length = match->from != NULL ? strlen(match->from) : token_length(regex);
        if (match->from != NULL) {
            put(&out, match->to);
            changed = true;
        } else {
            put_bytes(&out, regex, length);
        }
        regex += length;
    }
    return changed ? buffer_text(&out) : NULL;
}

const char *grok_macro_in(const char *regex) {
    for (const char *at = regex; *at != '\0'; at += token_length(at)) {
        if (!text_starts_with(at, "%{") || strspn(at + 2, CAPITALS SMALL_LETTERS "_") == 0)
            continue;
        const char after = at[2 + strspn(at + 2, CAPITALS SMALL_LETTERS DIGITS "_")];
        const char *end = strchr(at, '}');
        if (end != NULL && (after == ':' || after == '}'))
            return text_copy(at, (size_t)(end - at) + 1);
    }
    return NULL;
}

static const char *from_word_edges(const char *regex) {
    return replaced(regex, (const Replacement[]){{"\\<", "\\b"}, {"\\>", "\\b"}, {0}});
}

/* In a basic regex of grep and sed, an operator has a backslash, and without one it is a letter. */
static const char *from_basic_regex(const char *regex) {
    static const Replacement operators[] = {{"\\(", "("}, {"\\|", "|"}, {"\\{", "{"},
                                            {"\\+", "+"}, {"\\?", "?"}, {0}};
    static const Replacement all[] = {
        {"\\(", "("}, {"\\)", ")"}, {"\\|", "|"},   {"\\{", "{"},   {"\\}", "}"}, {"\\+", "+"},
        {"\\?", "?"}, {"(", "\\("}, {")", "\\)"},   {"|", "\\|"},   {"{", "\\{"}, {"}", "\\}"},
        {"+", "\\+"}, {"?", "\\?"}, {"\\<", "\\b"}, {"\\>", "\\b"}, {0}};
    return replaced(regex, operators) == NULL ? NULL : replaced(regex, all);
}

/* `<F-USER>…</F-USER>` is a group. */
static const char *from_fail2ban_groups(const char *regex) {
    Buffer out = {0};
    bool changed = false;
    while (*regex != '\0') {
        const bool opens = text_starts_with(regex, "<F-");
        const bool closes = text_starts_with(regex, "</F-") || text_starts_with(regex, "<\\/F-");
        const char *name = opens || closes ? strchr(regex, '-') + 1 : "";
        const size_t length = strspn(name, CAPITALS DIGITS "_");
        if (length == 0 || name[length] != '>') {
            put_bytes(&out, regex, token_length(regex));
            regex += token_length(regex);
            continue;
        }
        put(&out, opens ? textf("(?<%.*s>", (int)length, name) : ")");
        regex = name + length + 1;
        changed = true;
    }
    return changed ? buffer_text(&out) : NULL;
}

static const char *from_fail2ban(const char *regex) {
    static const Replacement tags[] = {
        {"<HOST>", "(?<host>[\\w.:-]*\\w)"},     {"<ADDR>", "(?<addr>[\\da-fA-F.:]*[\\da-fA-F])"},
        {"<IP4>", "(?<ip4>\\d+(?:\\.\\d+){3})"}, {"<IP6>", "(?<ip6>[\\da-fA-F:]+)"},
        {"<DNS>", "(?<dns>[\\w.-]*\\w)"},        {0}};
    /* (?<HOST>…) is a group of that name. */
    for (const Replacement *tag = tags; tag->from != NULL; tag++)
        if (strstr(regex, textf("(?%s", tag->from)) != NULL ||
            strstr(regex, textf("(?P%s", tag->from)) != NULL)
            return NULL;
    const char *with_groups = from_fail2ban_groups(regex);
    const char *with_tags = replaced(with_groups != NULL ? with_groups : regex, tags);
    return with_tags != NULL ? with_tags : with_groups;
}

/* One element of a PROSITE motif: `K`, `x`, `[ST]` or `{W}`, perhaps with `(2)` or `(2,4)`. Returns
 * what follows it, or NULL if there is none. */
static const char *put_prosite_element(Buffer *out, const char *at) {
    const size_t listed = *at == '\0' ? 0 : strspn(at + 1, CAPITALS);
    if (*at == 'x') {
        put(out, "[A-Z]");
        at++;
    } else if (strspn(at, CAPITALS) == 1) {
        put_char(out, *at++);
    } else if (listed > 0 &&
               ((*at == '[' && at[listed + 1] == ']') || (*at == '{' && at[listed + 1] == '}'))) {
        putf(out, *at == '[' ? "[%.*s]" : "[^%.*s\\n]", (int)listed, at + 1);
        at += listed + 2;
    } else {
        return NULL;
    }
    const size_t count = *at == '(' ? strspn(at + 1, DIGITS ",") : 0;
    if (count == 0 || at[count + 1] != ')')
        return at;
    putf(out, "{%.*s}", (int)count, at + 1);
    return at + count + 2;
}

/* Elements with dashes between them. `<` and `>` are the ends, and a full stop may close it. */
static const char *from_prosite(const char *regex) {
    Buffer out = {0};
    const char *at = regex;
    if (*at == '<') {
        put_char(&out, '^');
        at++;
    }
    size_t elements = 1;
    for (at = put_prosite_element(&out, at); at != NULL && *at == '-'; elements++)
        at = put_prosite_element(&out, at + 1);
    if (at != NULL && *at == '>') {
        put_char(&out, '$');
        at++;
    }
    const bool is_whole = at != NULL && (*at == '\0' || text_equal(at, "."));
    const bool is_telling = elements > 2 || (elements == 2 && strpbrk(regex, "x{(") != NULL);
    return is_whole && is_telling ? buffer_text(&out) : NULL;
}

static const char *from_slashes(const char *regex) {
    const char *last = strrchr(regex, '/');
    if (*regex != '/' || last <= regex + 1 || last[1 + strspn(last + 1, "gimsux")] != '\0')
        return NULL;
    Buffer flags = {0};
    for (const char *flag = last + 1; *flag != '\0'; flag++)
        if (*flag != 'g')
            put_char(&flags, *flag);
    const char *body = text_copy(regex + 1, (size_t)(last - regex) - 1);
    /* A path such as /var/log/ is no regex literal. */
    if (strpbrk(body, "\\[(+*?^$") == NULL && last[1] == '\0')
        return NULL;
    return flags.count == 0 ? body : textf("(?%s)%s", buffer_text(&flags), body);
}

static const char *from_string_literal(const char *regex) {
    Buffer out = {0};
    for (const char *at = regex; *at != '\0'; at++) {
        if (text_starts_with(at, "\\\\"))
            at++;
        put_char(&out, *at);
    }
    return out.count < strlen(regex) ? buffer_text(&out) : NULL;
}

static const char *from_lua(const char *regex) {
    static const Replacement classes[] = {
        {"%d", "\\d"},         {"%s", "\\s"},   {"%S", "\\S"},   {"%a", "[A-Za-z]"},
        {"%w", "[A-Za-z0-9]"}, {"%l", "[a-z]"}, {"%u", "[A-Z]"}, {"%.", "\\."},
        {"%-", "\\-"},         {"%(", "\\("},   {"%)", "\\)"},   {"%[", "\\["},
        {"%]", "\\]"},         {"%%", "%"},     {".-", ".*?"},   {0}};
    return strchr(regex, '%') == NULL ? NULL : replaced(regex, classes);
}

ForeignReadings foreign_readings(const char *regex) {
    static const struct {
        const char *(*translate)(const char *regex);
        ForeignReading reading;
    } syntaxes[] = {
        {from_fail2ban,
         {"tags such as <HOST> are fail2ban's, and here they are plain text", .is_certain = true,
          .is_greedy = true}},
        {from_prosite,
         {"this looks like a PROSITE motif, and here its dashes are plain text",
          .is_certain = true}},
        {from_basic_regex,
         {"this looks like a basic regex of grep or sed; here an operator takes no backslash",
          .is_greedy = true}},
        {from_word_edges,
         {"\\< and \\> are word edges in grep and Vim, but here they are plain < and >",
          .is_certain = true}},
        {from_string_literal,
         {"the backslashes are doubled, as in a string of Java or JSON; here one is enough",
          .is_certain = false}},
        {from_slashes, {"the slashes round this regex count as text here", .is_certain = false}},
        {from_lua,
         {"this looks like a pattern of Lua; here a class starts with \\, not with %",
          .is_greedy = true}},
    };
    ForeignReadings readings = {0};
    for (size_t i = 0; i < COUNT_OF(syntaxes); i++) {
        ForeignReading reading = syntaxes[i].reading;
        reading.regex = syntaxes[i].translate(regex);
        if (reading.regex != NULL)
            PUSH(readings, reading);
    }
    return readings;
}
