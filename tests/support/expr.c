/* The oracle's trees and documents as text. */
#include "oracle.h"

#include "text/utf8.h"

const char *const var_names[VARS] = {"x", "y", "z", "w"};

const Expr *expr_new(Expr parts) {
    return duplicate(&parts, 1, sizeof parts);
}

const Expr *expr_anywhere(const Expr *inner) {
    const Expr *any =
        expr_new((Expr){REPEAT, .max = -1, .count = 1, .parts = {expr_new((Expr){CLASS, ANY})}});
    return expr_new((Expr){
        CAT, .count = 2, .parts = {any, expr_new((Expr){CAT, .count = 2, .parts = {inner, any}})}});
}

int expr_variables(const Expr *expr) {
    int mask = expr->kind == CAPTURE ? 1 << expr->value : 0;
    for (int k = 0; k < (expr->kind == MINUS ? 1 : expr->count); k++)
        mask |= expr_variables(expr->parts[k]) |
                (expr->kind == RULE && k > 0 ? 1 << expr->heads[k] : 0);
    for (const Arc *arc = expr->arcs; arc < expr->arcs + expr->arc_count; arc++)
        mask |= arc->kind == ARC_OPEN || (arc->kind == ARC_CLOSE && expr->kind == MACHINE)
                    ? 1 << arc->value
                    : 0;
    if (expr->kind == RENAME && (mask >> expr->value & 1) != 0)
        return (mask & ~(1 << expr->value)) | 1 << expr->min;
    return expr->kind == PROJECT ? mask & expr->value : mask;
}

static const char *class_text(int class, bool regex) {
    static const char *const letters[] = {"a", "b", "é", " ", "\\n"};
    if (class == ANY || class == 0)
        return class == ANY ? "." : "[^\\s\\S]";
    const int listed = class & OTHER ? ANY & ~class : class;
    Buffer members = {0};
    for (size_t i = 0; i < COUNT_OF(letters); i++)
        put(&members, listed >> i & 1 ? letters[i] : "");
    const bool single = listed == class && (class & (class - 1)) == 0;
    return textf(single            ? (regex ? "%s" : "\"%s\"")
                 : listed == class ? "[%s]"
                                   : "[^%s]",
                 buffer_text(&members));
}

static const char *count_text(const Expr *expr) {
    if (expr->max < 0)
        return expr->min == 0 ? "*" : expr->min == 1 ? "+" : textf("{%d,}", expr->min);
    return expr->min == 0 && expr->max == 1 ? "?" : textf("{%d,%d}", expr->min, expr->max);
}

const char *expr_regex(const Expr *expr) {
    static const char *const anchors[] = {"^", "\\z", "(?m:^)", "(?m:$)", "\\b", "\\B", "(?u:\\b)"};
    const char *first = expr->count > 0 ? expr_regex(expr->parts[0]) : "";
    switch (expr->kind) {
    case CLASS:
        return class_text(expr->value, true);
    case ANCHOR:
        return anchors[expr->value];
    case CAT:
    case ALT:
        return textf(expr->kind == CAT ? "%s%s" : "(%s|%s)", first, expr_regex(expr->parts[1]));
    case REPEAT:
        return textf("(?:%s)%s%s", first, count_text(expr), expr->value == LAZY ? "?" : "");
    case LOOK:
        return textf("(?%s%s%s)", (expr->value & BEHIND) != 0 ? "<" : "",
                     (expr->value & NEGATED) != 0 ? "!" : "=", first);
    case ATOMIC:
        return textf("(?>%s)", first);
    case CAPTURE:
        return textf(expr->value % 2 == 0 ? "!%s{%s}" : "(?<%s>%s)", var_names[expr->value], first);
    default:
        return "";
    }
}

static const char *machine_text(const Expr *expr) {
    Buffer text = {0};
    put(&text, expr->kind == MACHINE ? "automaton(start s0" : "stack_automaton(start s0");
    for (int state = 0; state < MOST_STATES; state++)
        put(&text, expr->value >> state & 1 ? textf("; final s%d", state) : "");
    for (const Arc *arc = expr->arcs; arc < expr->arcs + expr->arc_count; arc++)
        putf(&text, "; s%d -> s%d : %s", arc->from, arc->to,
             arc->kind == ARC_EPSILON ? "\"\""
             : arc->kind == ARC_CLASS ? class_text(arc->value, false)
             : arc->kind == ARC_OPEN
                 ? textf("open %s", var_names[arc->value])
                 : textf("close %s", expr->kind == MACHINE ? var_names[arc->value] : ""));
    put(&text, ")");
    return buffer_text(&text);
}

static const char *call_text(const Expr *expr) {
    static const char *const names[] = {"rule",   "join",  "minus",   "project",
                                        "rename", "total", "maximal", "longest"};
    Buffer text = {0};
    putf(&text, "%s(%s", names[expr->kind - RULE], expr_text(expr->parts[0]));
    for (int k = 1; k < expr->count; k++)
        putf(&text, "%s%s", expr->kind == RULE ? textf(" & %s: ", var_names[expr->heads[k]]) : ", ",
             expr_text(expr->parts[k]));
    for (int var = 0; var < VARS && expr->kind == PROJECT; var++)
        put(&text, expr->value >> var & 1 ? textf(", %s", var_names[var]) : "");
    if (expr->kind == RENAME)
        putf(&text, ", %s, %s", var_names[expr->value], var_names[expr->min]);
    put(&text, ")");
    return buffer_text(&text);
}

const char *expr_text(const Expr *expr) {
    switch (expr->kind) {
    case EPS:
        return "\"\"";
    case CLASS:
        return class_text(expr->value, false);
    case ANCHOR:
    case LOOK:
    case ATOMIC:
        return textf("/%s/", expr_regex(expr));
    case CAT:
    case ALT:
        return textf(expr->kind == CAT ? "(%s %s)" : "(%s | %s)", expr_text(expr->parts[0]),
                     expr_text(expr->parts[1]));
    case REPEAT:
        return textf("%s%s", expr_text(expr->parts[0]), count_text(expr));
    case CAPTURE:
        return textf("%s{%s}", var_names[expr->value], expr_text(expr->parts[0]));
    case MACHINE:
    case STACK_MACHINE:
        return machine_text(expr);
    default:
        return call_text(expr);
    }
}

const char *doc_text(const Doc *doc) {
    Buffer text = {0};
    for (int i = 0; i < doc->length; i++)
        put_letter(&text, doc->letters[i]);
    return buffer_text(&text);
}

Doc doc_of(const char *text, size_t bytes) {
    Doc doc = {0};
    for (size_t at = 0; at < bytes && doc.length < LONGEST;)
        doc.letters[doc.length++] = utf8_next(text, &at);
    return doc;
}
