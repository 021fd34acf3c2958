/* (\w+) \1 becomes same(anywhere(/(?<g1>\w+) (?<g1_2>\w+)/), g1, g1_2). The regex could not be
 * parsed, so this works on its text, and looks only at the outermost level. */
#include "command/back_references.h"

#include <string.h>

#define NAME_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/* A part of the outermost concatenation: a group, a class, an escape or a byte. */
typedef struct {
    const char *text;
    size_t number; /* of a group that captures; otherwise 0 */
    const char *name, *body;
    bool is_repeated;
    Names variables; /* its own and those of its back-references; none if it has none of those */
} Piece;

typedef VEC(Piece) Pieces;

static size_t class_length(const char *text) {
    size_t at = text[1] == '^' ? 2 : 1;
    for (bool first = true; text[at] != '\0' && (first || text[at] != ']'); first = false) {
        const char *posix_end = text_starts_with(text + at, "[:") ? strstr(text + at, ":]") : NULL;
        if (posix_end != NULL)
            at = (size_t)(posix_end - text) + strlen(":]");
        else
            at += text[at] == '\\' && text[at + 1] != '\0' ? 2 : 1;
    }
    return text[at] == '\0' ? at : at + 1;
}

static size_t atom_length(const char *text) {
    if (*text == '[')
        return class_length(text);
    return *text == '\\' && text[1] != '\0' ? 2 : 1;
}

/* The name in `(?<name>` or `(?P<name>` at the start of a text, or NULL. */
static const char *group_name(const char *text) {
    if (!text_starts_with(text, "(?<") && !text_starts_with(text, "(?P<"))
        return NULL;
    const char *name = strchr(text, '<') + 1;
    const size_t length = strspn(name, NAME_LETTERS);
    return length > 0 && name[length] == '>' ? text_copy(name, length) : NULL;
}

static bool opens_capture(const char *text) {
    return *text == '(' && (text[1] != '?' || group_name(text) != NULL);
}

/* `groups` counts those that have opened. */
static size_t group_length(const char *text, size_t *groups) {
    size_t at = 0;
    size_t depth = 0;
    do {
        if (opens_capture(text + at))
            ++*groups;
        if (text[at] == '(')
            depth++;
        else if (text[at] == ')')
            depth--;
        at += atom_length(text + at);
    } while (depth > 0 && text[at] != '\0');
    return at;
}

/* The number or name that a back-reference at the start of a text has, or NULL. */
static const char *referent_at(const char *text, size_t *length) {
    static const struct {
        const char *before, *after;
    } forms[] = {{"\\k<", ">"}, {"\\k{", "}"}, {"\\k'", "'"}, {"\\g{", "}"}, {"(?P=", ")"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (!text_starts_with(text, forms[i].before))
            continue;
        const char *name = text + strlen(forms[i].before);
        const size_t letters = strspn(name, NAME_LETTERS);
        *length = (size_t)(name - text) + letters + 1;
        return letters > 0 && name[letters] == *forms[i].after ? text_copy(name, letters) : NULL;
    }
    *length = 2;
    const bool is_one_digit = *text == '\\' && strspn(text + 1, "0123456789") == 1;
    return is_one_digit && text[1] != '0' ? text_copy(text + 1, 1) : NULL;
}

static Piece piece_at(const char *text, size_t *groups) {
    if (*text != '(')
        return (Piece){.text = text_copy(text, atom_length(text))};
    const size_t number = *groups + 1;
    Piece piece = {.text = text_copy(text, group_length(text, groups)), .name = group_name(text)};
    const size_t head = piece.name == NULL ? 1 : strcspn(text, ">") + 1;
    if (opens_capture(text) && strlen(piece.text) > head) {
        piece.number = number;
        piece.body = text_copy(text + head, strlen(piece.text) - head - 1);
    }
    return piece;
}

static Piece *group_called(const Pieces *pieces, const char *referent) {
    EACH (piece, *pieces)
        if (piece->number != 0 && (text_equal(referent, textf("%zu", piece->number)) ||
                                   (piece->name != NULL && text_equal(referent, piece->name))))
            return piece;
    return NULL;
}

/* The group's text matches its body again wherever it stands, unless the body looks round it or
 * keeps to a first choice. Nor may a capture in it be repeated. */
static bool can_be_written_again(const char *body) {
    static const char *const obstacles[] = {"\\b", "\\B", "\\A", "\\z", "\\Z", "$", "(",
                                            "!",   "++",  "*+",  "?+",  "}+",  "|^"};
    for (size_t i = 0; i < COUNT_OF(obstacles); i++)
        if (strstr(body, obstacles[i]) != NULL)
            return false;
    return *body != '^';
}

/* Gives the group a name, and returns the capture that takes the place of a back-reference. */
static const char *capture_again(Piece *group) {
    if (group->variables.count == 0) {
        PUSH(group->variables, group->name != NULL ? group->name : textf("g%zu", group->number));
        group->text = textf("(?<%s>%s)", group->variables.at[0], group->body);
    }
    PUSH(group->variables, textf("%s_%zu", group->variables.at[0], group->variables.count + 1));
    return textf("(?<%s>%s)", LAST(group->variables),
                 can_be_written_again(group->body) ? group->body : "[\\s\\S]*");
}

static bool is_quantifier(char letter) {
    return letter != '\0' && strchr("*+?{", letter) != NULL;
}

/* False if some back-reference, or its group, may take part in a match other than once. */
static bool cut_into_pieces(const char *regex, Pieces *pieces) {
    size_t groups = 0;
    for (size_t length; *regex != '\0'; regex += length) {
        const char *referent = referent_at(regex, &length);
        Piece piece = {0};
        if (referent == NULL) {
            piece = piece_at(regex, &groups);
            length = strlen(piece.text);
            piece.is_repeated = is_quantifier(regex[length]);
        } else {
            Piece *group = group_called(pieces, referent);
            if (group == NULL || group->is_repeated || is_quantifier(regex[length]))
                return false;
            piece.text = capture_again(group);
        }
        if (text_equal(piece.text, "|"))
            return false;
        PUSH(*pieces, piece);
    }
    return true;
}

Query query_comparing(Query of_regex) {
    Query none = of_regex;
    none.text = NULL;
    Pieces pieces = {0};
    /* Under flag i a back-reference ignores case, which same() does not. */
    const bool ignores_case =
        strchr(of_regex.flags, 'i') != NULL || strstr(of_regex.text, "(?i") != NULL;
    if (ignores_case || !cut_into_pieces(of_regex.text, &pieces))
        return none;
    Buffer regex = {0};
    EACH (piece, pieces)
        put(&regex, piece->text);
    Query rewritten = query_with_regex(of_regex, of_regex.form, buffer_text(&regex));
    const char *expression = query_pattern(rewritten);
    if (expression == NULL)
        return none;
    if (of_regex.searches)
        expression = textf("anywhere(%s)", expression);
    bool compares = false;
    EACH (piece, pieces)
        if (piece->variables.count > 0) {
            expression = textf("same(%s, %s)", expression,
                               text_join(piece->variables.at, piece->variables.count, ", "));
            compares = true;
        }
    return compares ? query_of_expression(of_regex, expression) : none;
}
