/* Evaluation replaces the names and calls in a tree by what they stand for. Where all of them are
 * formulas, the result is a formula again. Any other operand is embedded in the tree as an
 * automaton, and the tree becomes one automaton when a spanner is needed. So in `"a" det(e) "b"`,
 * the call gives an automaton, the concatenation a tree of three parts round it, and the command
 * that asked gets Thompson's automaton of that tree. */
#include "session/evaluate.h"

#include "analysis/plus.h"
#include "automaton/literal.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "convert/irregular.h"
#include "convert/picks.h"
#include "import/dot.h"
#include "import/jflap.h"
#include "import/xml.h"
#include "session/anywhere_inside.h"
#include "session/apply_irregular.h"
#include "session/growing.h"
#include "session/over_alphabet.h"
#include "session/synonyms.h"
#include "session/wrapping.h"
#include "syntax/parser.h"
#include "syntax/textbook.h"
#include "text/spelling.h"

#include <string.h>

/* An operator's result stays a tree until it is needed as a spanner. */
typedef struct {
    const Spanner *spanner; /* or NULL */
    const Node *tree;       /* a formula, perhaps round embedded automata */
    bool embeds;
    bool whole_document; /* see Automaton */
    const Derivation *derivation;
} Value;

static Value value_of(Call *call, const Node *node);

static NameKind classify(const void *definitions, const char *name) {
    if (definition_find(definitions, name) != NULL)
        return NAME_DEFINITION;
    return function_find(name) != NULL ? NAME_FUNCTION : NAME_UNKNOWN;
}

GrokFiles session_patterns(const Session *session) {
    const Settings *settings = &session->settings;
    return (GrokFiles){settings->patterns, settings_decoding(settings).encoding};
}

const Node *call_expression(Call *call) {
    const Node *node =
        parse_expression(&call->lexer, &(Scope){classify, &call->session->definitions,
                                                session_patterns(call->session)});
    const Warning plus = plus_for_union(node);
    if (plus.text != NULL)
        session_tell(call->session, MESSAGE_HINT, plus.where, plus.text);
    return node;
}

const Spanner *call_spanner(Call *call) {
    const Node *node = call_expression(call);
    call_end(call);
    return evaluate(call, node);
}

static Value of_spanner(const Spanner *spanner) {
    return (Value){.spanner = spanner, .whole_document = spanner->whole_document};
}

/* `uses` are definitions that may be parts of the value. */
static const Spanner *as_spanner_using(Value value, const Definitions *uses) {
    if (value.spanner != NULL)
        return value.spanner;
    Spanner *spanner;
    if (value.embeds) {
        const Scratch scratch = scratch_begin();
        const Automaton *automaton = thompson(value.tree, NULL);
        region_enter(scratch.outer);
        spanner = spanner_of_automaton(automaton_copy(automaton));
        scratch_end(scratch);
    } else {
        spanner = spanner_of_grown(value.tree, uses);
    }
    spanner->whole_document |= value.whole_document;
    spanner->derivation = value.derivation;
    return spanner;
}

static const Spanner *as_spanner(Value value) {
    return as_spanner_using(value, &(Definitions){0});
}

/* Embedded automata are sequential, so that a variable left open in one cannot affect the rest. */
static const Node *as_tree(Value *value, Range where) {
    if (value->spanner == NULL)
        return value->tree;
    if (value->spanner->kind == KIND_FORMULA)
        return value->spanner->formula;
    require_regular(value->spanner, where);
    const Automaton *automaton = sequential_automaton(spanner_compiled(value->spanner));
    value->embeds = true;
    value->whole_document |= automaton->whole_document;
    return node_new((Node){.kind = NODE_EMBEDDED, .automaton = automaton, .range = where});
}

static void refuse_as_part(Value value, Range where) {
    if (value.whole_document && value.spanner != NULL && value.spanner->searches)
        fail_at(where, "first and each search the whole document, so this cannot stand for a part "
                       "of one\nuse it as it is; any context belongs in its regex");
    if (value.whole_document)
        fail_at(where,
                "this operand's assertions (^, $, \\b, look-around) were fixed for the whole "
                "document, so it "
                "cannot stand for a part of one\nput the context inside the function and use "
                "`list`: f(anywhere(E)) in place of anywhere(f(E))");
}

static Value anywhere(Value inner, const char *variable, Range where, Range operand) {
    const Spanner *moved = inner.spanner == NULL ? NULL : anywhere_inside(inner.spanner, variable);
    if (moved != NULL)
        return of_spanner(moved);
    const Node *tree = as_tree(&inner, operand);
    refuse_as_part(inner, operand);
    /* In the debugger, the first `.*` is the function's name and the second its last bracket. */
    const Range ends[] = {
        {where.source, where.begin, MIN(where.end, where.begin + strlen("anywhere"))},
        {where.source, where.end - (where.end > 0), where.end}};
    const Node *parts[] = {
        node_repeat(node_letters(charset_all(), ends[0]), 0, UNBOUNDED, ends[0]),
        variable == NULL ? tree : node_capture(variable, tree, operand),
        node_repeat(node_letters(charset_all(), ends[1]), 0, UNBOUNDED, ends[1])};
    return (Value){.tree = node_concat(&(Nodes){parts, COUNT_OF(parts), 0}, where),
                   .embeds = inner.embeds};
}

static const Automaton *construct_anywhere(const Spanner *spanner) {
    const Spanner *operand = spanner->derivation->operands.at[0];
    return as_spanner(anywhere(of_spanner(operand), NULL, NOWHERE, NOWHERE))->automaton;
}

/* Round a spanner that is listed without its automaton, `anywhere` needs none either. */
static const Spanner *anywhere_deferred(const Spanner *wrapped, Range operand) {
    refuse_as_part((Value){.whole_document = wrapped_needs_whole_document(wrapped)}, operand);
    Derivation *derivation = NEW(Derivation);
    derivation->operation = OPERATOR_ANYWHERE;
    PUSH(derivation->operands, wrapped);
    PUSH(derivation->operand_texts, operator_name(wrapped->derivation->operation));
    Spanner *result = spanner_deferred(wrapped->variables, construct_anywhere);
    result->derivation = derivation;
    return built_if_wrapped_deeply(result);
}

const Spanner *spanner_anywhere(const Spanner *spanner, const char *variable, Range where) {
    /* Lists and equal texts do not depend on what stands round a match, so it moves inside. */
    if (!spanner_is_regular(spanner) && spanner->searches)
        return spanner;
    if (!spanner_is_regular(spanner))
        return irregular_round(spanner, spanner_anywhere(regular_part(spanner), variable, where));
    if (variable == NULL && spanner_is_wrapped(spanner))
        return anywhere_deferred(spanner, where);
    return as_spanner(anywhere(of_spanner(spanner), variable, NOWHERE, where));
}

const Spanner *spanner_found(const Spanner *spanner, Range where) {
    if (spanner->searches)
        return spanner;
    const bool has_variables = variables_count(spanner->variables) > 0;
    return spanner_anywhere(spanner, has_variables ? NULL : "match", where);
}

/* `construction` may be NULL. */
static void note_construction(Call *call, const char *construction) {
    if (call->provenance.construction == NULL)
        call->provenance.construction = construction;
}

static Value value_of_name(Call *call, const Node *node) {
    const Definition *definition = definition_find(&call->session->definitions, node->name);
    if (definition != NULL) {
        region_depend_on(definition->region);
        PUSH(call->uses, definition);
        PUSH(call->provenance.references, {.node = node, .definition = definition});
        note_construction(call, definition->provenance.construction);
        return of_spanner(definition->spanner);
    }
    const Builtin *function = function_find(node->name);
    if (function != NULL)
        fail_at(node->range, "%s is a function\nwrite %s, with no space before the bracket",
                node->name, function->usage);
    const Names names = definition_names(&call->session->definitions);
    const char *guess = textbook_advice(node->range);
    if (*guess == '\0')
        guess = did_you_mean(node->name, &names);
    const char *name = abbreviated(node->name, 40);
    fail_at(node->range, "`%s` is not defined%s", name,
            *guess != '\0' ? guess
                           : textf("\nwrite \"%s\" for the word, or %s{…} to capture", name,
                                   abbreviated(name_text(node->name), 40)));
}

static void add_operand(Derivation *derivation, const Spanner *operand, Range range) {
    const char *text = range.source->text + range.begin;
    PUSH(derivation->operands, operand);
    PUSH(derivation->operand_texts,
         text_copy(text, MIN(range.end - range.begin, strcspn(text, "\n"))));
}

static const Derivation *derivation_of(const Invocation *invocation) {
    Derivation *derivation = NEW(Derivation);
    derivation->operation = invocation->function->operation;
    derivation->variables = invocation->variables;
    derivation->where = invocation->node->range;
    for (size_t i = 0; i < invocation->operands.count; i++)
        add_operand(derivation, invocation->operands.at[i], invocation->node->children[i]->range);
    return derivation;
}

/* For `anywhere` and unions: NULL unless some operand is itself explained through its parts. */
static const Derivation *derivation_through(Operator operation, const Node *node,
                                            const Value *values) {
    bool has_parts = false;
    for (uint32_t i = 0; i < node->count; i++) {
        const Spanner *spanner = values[i].spanner;
        if (spanner == NULL)
            has_parts |= values[i].derivation != NULL;
        else
            has_parts |= spanner->derivation != NULL || spanner->kind == KIND_RULES;
    }
    if (!has_parts)
        return NULL;
    Derivation *derivation = NEW(Derivation);
    derivation->operation = operation;
    derivation->where = node->range;
    for (uint32_t i = 0; i < node->count; i++)
        add_operand(derivation, as_spanner(values[i]), node->children[i]->range);
    return derivation;
}

static const Builtin *called_function(const Call *call, const Node *node) {
    const Builtin *function = function_find(node->name);
    const Range name = {node->range.source, node->range.begin,
                        node->range.begin + strlen(node->name)};
    if (function == NULL) {
        Names names = definition_names(&call->session->definitions);
        for (size_t i = 0; i < functions_count; i++)
            PUSH(names, functions_table[i].name);
        const char *guess = synonym_advice(node->name);
        if (*guess == '\0')
            guess = textbook_advice(node->range);
        if (*guess == '\0')
            guess = did_you_mean(node->name, &names);
        fail_at(name, "unknown function `%s`%s", abbreviated(node->name, 40),
                *guess != '\0' ? guess
                               : "\n`help functions` lists them; a capture is written x{…}");
    }
    if (node->count < function->operands.least + function->variables.least ||
        node->count > function->operands.most + function->variables.most)
        fail_at(node->range, "%s does not take %s\nwrite %s", function->name,
                counted(node->count, "argument"), function->usage);
    return function;
}

Invocation prepare_invocation(Call *call, const Node *node) {
    Invocation invocation = {.function = called_function(call, node),
                             .node = node,
                             .offsets = call_offsets(call),
                             .alphabet = call_alphabet(call)};
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *argument = node->children[i];
        if (i < invocation.function->operands.most)
            PUSH(invocation.operands, evaluate(call, argument));
        else if (argument->kind == NODE_NAME)
            PUSH(invocation.variables, argument->name);
        else
            fail_at(argument->range,
                    "expected the name of a variable\nwrite %s, with a name such as `[a][b]` in "
                    "backquotes",
                    invocation.function->usage);
    }
    require_fitting_operands(&invocation);
    return invocation;
}

static Value value_of_import(Call *call, const Node *node) {
    const char *name = node_word(node->children[0]);
    if (name == NULL)
        fail_at(node->children[0]->range, "expected a path in quotes");
    call->read_file = true;
    const Scratch scratch = scratch_begin();
    const char *path = call_input_path(call, name);
    const Text *text = reader_read_all(reader_open(path, (Decoding){0}));
    const Buffer bytes = {.at = (char *)text->bytes, .count = (size_t)text->end};
    const Spanner *spanner =
        looks_like_xml(&bytes) ? import_jflap(&bytes, path) : import_dot(&bytes, path);
    region_enter(scratch.outer);
    spanner = spanner_copy(spanner);
    scratch_end(scratch);
    PUSH(call->provenance.references, {.node = node, .value = spanner});
    return of_spanner(spanner);
}

/* A construction leaves much garbage, so it runs in scratch memory and only its result is kept. */
static const Spanner *applied(const Invocation *invocation) {
    const Scratch scratch = scratch_begin();
    const Spanner *result = invocation->function->apply(invocation);
    region_enter(scratch.outer);
    if (result != sole_operand(invocation)) {
        Spanner *copy = spanner_copy(result);
        EACH (operand, invocation->operands)
            copy->whole_document |= (*operand)->whole_document;
        if (invocation->function->operation != NO_OPERATOR)
            copy->derivation = derivation_of(invocation);
        result = copy;
    }
    scratch_end(scratch);
    return result;
}

/* The operands live in the command's region, so the result may keep them until it is built. */
static const Spanner *deferred(const Invocation *invocation) {
    Spanner *result = duplicate(invocation->function->apply(invocation), 1, sizeof(Spanner));
    EACH (operand, invocation->operands)
        result->whole_document |= (*operand)->whole_document;
    result->derivation = derivation_of(invocation);
    return built_if_wrapped_deeply(result);
}

static Value value_of_anywhere(Call *call, const Node *node) {
    const Value inner = value_of(call, node->children[0]);
    if (inner.spanner != NULL && !spanner_is_regular(inner.spanner))
        return of_spanner(spanner_anywhere(inner.spanner, NULL, node->children[0]->range));
    if (inner.spanner != NULL && spanner_is_wrapped(inner.spanner))
        return of_spanner(anywhere_deferred(inner.spanner, node->children[0]->range));
    Value result = anywhere(inner, NULL, node->range, node->children[0]->range);
    result.derivation = derivation_through(OPERATOR_ANYWHERE, node, &inner);
    return result;
}

static Value value_of_call(Call *call, const Node *node) {
    const Treatment evaluation = called_function(call, node)->evaluation;
    INVARIANT(evaluation != EVALUATE_LITERAL);
    if (evaluation == EVALUATE_ANYWHERE)
        return value_of_anywhere(call, node);
    if (evaluation == EVALUATE_IMPORT)
        return value_of_import(call, node);
    const Invocation invocation = prepare_invocation(call, node);
    note_construction(call, textf("%s(…)", invocation.function->name));
    const bool projects_deferred = invocation.function->operation == OPERATOR_PROJECT &&
                                   (spanner_is_wrapped(sole_operand(&invocation)) ||
                                    !spanner_is_regular(sole_operand(&invocation)) ||
                                    spanner_is_picked(sole_operand(&invocation), NULL));
    if (evaluation == EVALUATE_DEFER || projects_deferred)
        return of_spanner(deferred(&invocation));
    return of_spanner(applied(&invocation));
}

static const Node *rule_formula(Call *call, const Node *node) {
    Value value = value_of(call, node);
    if (value.spanner != NULL)
        require_regular(value.spanner, node->range);
    if (value.embeds || (value.spanner != NULL && value.spanner->kind != KIND_FORMULA))
        fail_at(node->range, "a rule is made of formulas, and this is none\nformula(…) converts a "
                             "hierarchical spanner");
    refuse_as_part(value, node->range);
    return as_tree(&value, node->range);
}

static Value value_of_rule(Call *call, const Rule *written) {
    Rule *rule = NEW(Rule);
    rule->root = rule_formula(call, written->root);
    for (size_t i = 0; i < written->conjuncts.count; i++) {
        Conjunct conjunct = written->conjuncts.at[i];
        conjunct.body = rule_formula(call, conjunct.body);
        PUSH(rule->conjuncts, conjunct);
    }
    Rules rules = {0};
    PUSH(rules, rule);
    return of_spanner(spanner_of_rules(rules));
}

/* The formula without mappings counts as the union of no rules. */
static bool is_union_of_rules(const Value *value) {
    if (value->spanner == NULL)
        return node_is_nothing(value->tree);
    return value->spanner->kind == KIND_RULES || spanner_is_empty_union(value->spanner);
}

/* NULL unless some are rules and the rest are the empty union. */
static Spanner *union_of_rules(const Value *values, size_t count) {
    Rules rules = {0};
    bool whole_document = false;
    for (size_t i = 0; i < count; i++) {
        const Spanner *spanner = values[i].spanner;
        if (!is_union_of_rules(&values[i]))
            return NULL;
        for (size_t k = 0; spanner != NULL && k < spanner->rules.count; k++)
            PUSH(rules, spanner->rules.at[k]);
        whole_document |= values[i].whole_document;
    }
    Spanner *result = rules.count == 0 ? NULL : spanner_of_rules(rules);
    if (result != NULL)
        result->whole_document = whole_document;
    return result;
}

static Value value_of_operator(Call *call, const Node *node) {
    Value *values = NEW_ARRAY(Value, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        values[i] = value_of(call, node->children[i]);
    const Spanner *rules = node->kind == NODE_UNION ? union_of_rules(values, node->count) : NULL;
    if (rules != NULL)
        return of_spanner(rules);
    Value result = {.derivation = node->kind == NODE_UNION
                                      ? derivation_through(OPERATOR_UNION, node, values)
                                      : NULL};
    Nodes children = {0};
    bool changed = false;
    for (uint32_t i = 0; i < node->count; i++) {
        PUSH(children, as_tree(&values[i], node->children[i]->range));
        if (node->kind == NODE_CONCAT || (node->kind == NODE_REPEAT && node->max > 1))
            refuse_as_part(values[i], node->children[i]->range);
        changed |= LAST(children) != node->children[i];
        result.embeds |= values[i].embeds;
        result.whole_document |= values[i].whole_document;
    }
    result.tree = changed ? chain_shortened(node_with(node, &children)) : node;
    return result;
}

static Value value_of(Call *call, const Node *node) {
    switch (node->kind) {
    case NODE_NAME:
        return value_of_name(call, node);
    case NODE_CALL:
        return value_of_call(call, node);
    case NODE_RULE:
        return value_of_rule(call, node->rule);
    case NODE_DIALECT: /* it holds no names or calls */
        if (node->regex->macros.count > 0)
            PUSH(call->provenance.references, {.node = node});
        return (Value){.tree = node};
    case NODE_AUTOMATON:
        return of_spanner(spanner_of_automaton(automaton_of_text(node->automaton_text)));
    default:
        if (node->count == 0 || (node->is_formula && !node->beyond_thompson))
            return (Value){.tree = node};
        return value_of_operator(call, node);
    }
}

const Spanner *evaluate(Call *call, const Node *node) {
    const size_t earlier_uses = call->uses.count;
    const Value value = value_of(call, node);
    if (value.embeds)
        note_construction(call, "an operator on an automaton");
    /* An operand that is evaluated on its own need not look through what earlier ones have used. */
    const size_t own_count = call->uses.count - earlier_uses;
    const Definitions own = {own_count == 0 ? NULL : call->uses.at + earlier_uses, own_count, 0};
    return as_spanner_using(value, &own);
}
