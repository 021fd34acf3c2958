/* The expansion is a list of pieces, each copied from the pattern or a definition, or made for a
 * `%{…}`. With `N [0-9]+`, the pattern `id=%{N:n}` gives
 *
 *     text     id=      (?<n>     [0-9]+     )
 *     from     id=      %{N:n}    [0-9]+     %{N:n}
 *     within   pattern  pattern   N          pattern
 *
 * A range of the text whose ends lie in different macros is lifted to the `%{…}` of each until they
 * meet. So `[0-9]` is in N, and the group as a whole is `%{N:n}` in the pattern. */
#include "syntax/grok.h"

#include "syntax/lexer.h"
#include "text/spelling.h"

#include <string.h>

/* One use of a macro. */
typedef struct Use {
    const GrokDefinition *definition;
    Range range;             /* of its `%{…}` */
    Origin origin;           /* of the same */
    const struct Use *outer; /* the macro whose definition has the `%{…}`; NULL for the pattern */
    size_t depth;            /* 1 in the pattern */
} Use;

typedef struct {
    size_t offset; /* in the text */
    Range range;   /* in the definition of `within`, or in the pattern if that is NULL */
    const Use *within;
    bool is_copy; /* byte for byte; otherwise it is a bracket, and `range` is the `%{…}` */
} Piece;

struct Expansion {
    GrokLibrary *library;
    Buffer text;
    const Source *source; /* of the finished text */
    VEC(Piece) pieces;
    Interner used_names;
    Names macros;
};

static Origin origin_within(const Use *use, Range range) {
    if (use == NULL)
        return (Origin){range, NULL};
    MacroPlace *place = NEW(MacroPlace);
    *place = (MacroPlace){use->definition->name, range, use->origin.macro};
    return (Origin){use->origin.range, place};
}

/* ---- Errors ---- */

enum { PATH_WIDTH = 200, EXCERPT_WIDTH = 60 };

static void set_message(Fault *fault, const char *format, ...) PRINTF_LIKE(2, 3);
static void set_message(Fault *fault, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_message(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
}

/* "path:12 has: [a-…", from the place at fault on. */
static const char *definition_excerpt(const MacroPlace *place) {
    const Source *source = place->range.source;
    Buffer text = {0};
    if (source->name != NULL)
        put_printable(&text, source->name, strlen(source->name));
    const char *where = source->name == NULL
                            ? textf("the definition of %s", abbreviated(place->name, 40))
                            : textf("%s:%zu", buffer_text(&text), source->first_line);
    Buffer rest = {0};
    put_printable(&rest, source->text + place->range.begin, source->length - place->range.begin);
    return textf("%s has: %s%s", where, place->range.begin > 0 ? "…" : "",
                 abbreviated(buffer_text(&rest), EXCERPT_WIDTH));
}

void fault_move_to(Fault *fault, Origin origin) {
    fault->where = origin.range;
    if (origin.macro == NULL)
        return;
    const char *message = textf("%s", fault->message);
    const size_t first_line = strcspn(message, "\n");
    set_message(fault, "%.*s, in the macro %s\n%s%s", (int)first_line, message,
                abbreviated(macro_path(origin.macro), PATH_WIDTH), definition_excerpt(origin.macro),
                message + first_line);
}

static _Noreturn void fail_within(const Use *use, Range range, const char *message) {
    Fault fault = {.kind = FAULT_INPUT};
    set_message(&fault, "%s", message);
    fault_move_to(&fault, origin_within(use, range));
    fail_again(&fault);
}

/* ---- Expanding ---- */

typedef struct {
    Range whole, name, field; /* `field` is empty if there is none */
} Reference;

/* reference = "%{" NAME (":" field (":" type)?)? "}"; false, with nothing read, if this is none.
 * A colon between square brackets is part of the field. */
static bool parse_reference(Lexer *lexer, Reference *reference) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "%{"))
        return false;
    const size_t name_begin = ahead.at;
    while (is_name_letter(raw_peek(&ahead)))
        ahead.at++;
    *reference = (Reference){.name = lexer_since(&ahead, name_begin)};
    if (raw_accept(&ahead, ":")) {
        const size_t field_begin = ahead.at;
        for (bool in_brackets = false; ahead.at < ahead.end && !raw_sees_one_of(&ahead, "{}") &&
                                       (in_brackets || !raw_sees(&ahead, ":"));) {
            const Letter letter = raw_next(&ahead);
            if (letter == '[' || letter == ']')
                in_brackets = letter == '[';
        }
        reference->field = lexer_since(&ahead, field_begin);
        while (ahead.at < ahead.end && !raw_sees_one_of(&ahead, "{}"))
            raw_next(&ahead);
    }
    if (reference->name.end == name_begin || !raw_accept(&ahead, "}"))
        return false;
    reference->whole = lexer_since(&ahead, lexer->at);
    *lexer = ahead;
    return true;
}

static void add_piece(Expansion *expansion, Piece piece, const char *text, size_t length) {
    if (length == 0)
        return;
    if (expansion->text.count + length > LARGEST_TREE)
        fail_at(origin_within(piece.within, piece.range).range,
                "with its macros written out, this pattern is longer than %d bytes", LARGEST_TREE);
    piece.offset = expansion->text.count;
    PUSH(expansion->pieces, piece);
    put_bytes(&expansion->text, text, length);
}

static void add_copy(Expansion *expansion, const Use *within, Range range) {
    add_piece(expansion, (Piece){.range = range, .within = within, .is_copy = true},
              range.source->text + range.begin, range.end - range.begin);
}

static void add_bracket(Expansion *expansion, const Use *use, const char *text) {
    add_piece(expansion, (Piece){.range = use->range, .within = use->outer}, text, strlen(text));
}

static const Use *use_of(Expansion *expansion, const Use *within, const Reference *reference) {
    const char *name = range_text(reference->name);
    const GrokDefinition *definition = grok_library_find(expansion->library, name);
    if (definition == NULL)
        fail_within(within, reference->name, grok_library_excuse(expansion->library, name));
    for (const Use *outer = within; outer != NULL; outer = outer->outer)
        if (outer->definition == definition)
            fail_within(within, reference->name,
                        textf("the grok pattern `%s` is defined through itself\na regex cannot "
                              "recur: write it out to the depth you need",
                              abbreviated(name, 40)));
    Use *use = NEW(Use);
    *use = (Use){definition, reference->whole, origin_within(within, reference->whole), within,
                 within == NULL ? 1 : within->depth + 1};
    if (use->depth > DEEPEST_NESTING)
        fail_at(use->origin.range, "its macros are nested more than %d deep", DEEPEST_NESTING);
    if (definition->regex->name != NULL && intern_new(&expansion->used_names, name, strlen(name)))
        PUSH(expansion->macros, grok_definition_text(definition));
    return use;
}

static const char *opening_bracket(const Use *within, Range field) {
    if (field.begin == field.end)
        return "(?:";
    const char *flaw =
        variable_name_flaw(field.source->text + field.begin, field.end - field.begin);
    if (flaw != NULL)
        fail_within(within, field, flaw);
    const char *name = range_text(field);
    if (name[0] == '=' || name[0] == '!') /* it would open a look-behind */
        fail_within(within, field, textf("a field's name cannot start with `%c`", name[0]));
    return textf("(?<%s>", name);
}

/* Logstash too takes `%{IP:client` as letters, which is seldom what was meant. */
static void note_unfinished_reference(const Lexer *lexer) {
    Lexer ahead = *lexer;
    if (raw_accept(&ahead, "%{") && raw_name(&ahead) != NULL)
        task_note("%s is read as letters; a macro is %%{NAME} or %%{NAME:field}",
                  printable_range(lexer_since(&ahead, lexer->at)));
}

static void expand(Expansion *expansion, const Use *within, const Source *text) {
    Lexer lexer = lexer_new(text);
    size_t copied = 0;
    while (lexer.at < lexer.end) {
        Reference reference;
        if (!raw_sees(&lexer, "%") || !parse_reference(&lexer, &reference)) {
            if (within == NULL)
                note_unfinished_reference(&lexer);
            raw_next(&lexer);
            continue;
        }
        add_copy(expansion, within, (Range){text, copied, reference.whole.begin});
        const Use *use = use_of(expansion, within, &reference);
        add_bracket(expansion, use, opening_bracket(within, reference.field));
        expand(expansion, use, use->definition->regex);
        add_bracket(expansion, use, ")");
        copied = lexer.at;
    }
    add_copy(expansion, within, lexer_since(&lexer, copied));
}

const Expansion *grok_expand(const Source *pattern, GrokLibrary *library) {
    Expansion *expansion = NEW(Expansion);
    expansion->library = library;
    expand(expansion, NULL, pattern);
    /* The end of the text is the end of the pattern. */
    PUSH(expansion->pieces, {.offset = expansion->text.count,
                             .range = {pattern, pattern->length, pattern->length},
                             .is_copy = true});
    expansion->source = source_new(NULL, buffer_text(&expansion->text), expansion->text.count, 1);
    return expansion;
}

const Source *expansion_text(const Expansion *expansion) {
    return expansion->source;
}

Names expansion_macros(const Expansion *expansion) {
    return expansion->macros;
}

/* ---- The way back ---- */

/* The last piece that starts at or before `offset`. */
static const Piece *piece_at(const Expansion *expansion, size_t offset) {
    size_t low = 0;
    size_t high = expansion->pieces.count - 1;
    while (low < high) {
        const size_t middle = low + (high - low + 1) / 2;
        if (expansion->pieces.at[middle].offset <= offset)
            low = middle;
        else
            high = middle - 1;
    }
    return &expansion->pieces.at[low];
}

bool expansion_is_in_macro(const Expansion *expansion, size_t offset) {
    return piece_at(expansion, offset)->within != NULL;
}

/* One end of a range, in the definition of `within` or in the pattern. */
typedef struct {
    const Use *within;
    Range range;
} End;

static End end_at(const Expansion *expansion, size_t offset, size_t length) {
    const Piece *piece = piece_at(expansion, offset);
    if (!piece->is_copy)
        return (End){piece->within, piece->range};
    const size_t begin = piece->range.begin + (offset - piece->offset);
    return (End){piece->within, {piece->range.source, begin, begin + length}};
}

static size_t depth_of(End end) {
    return end.within == NULL ? 0 : end.within->depth;
}

Origin expansion_origin(const Expansion *expansion, Range range) {
    const bool is_empty = range.begin == range.end;
    End first = end_at(expansion, range.begin, 0);
    End last = is_empty ? first : end_at(expansion, range.end - 1, 1);
    while (first.within != last.within) {
        End *deeper = depth_of(first) > depth_of(last) ? &first : &last;
        INVARIANT(deeper->within != NULL);
        *deeper = (End){deeper->within->outer, deeper->within->range};
    }
    return origin_within(first.within,
                         (Range){first.range.source, first.range.begin, last.range.end});
}
