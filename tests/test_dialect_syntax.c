/* pcre() and ruby() read a regex as PCRE2 and Oniguruma do: random strings of their syntax, sound
 * or not, are given to both sides. */
#include "support/harness.h"
#include "support/peers.h"

#include "session/listers.h"
#include "syntax/dialect.h"
#include "text/spelling.h"

/* ---- Random syntax. Each list has its items between spaces, and ␣ and ↵ for those letters. ----
 */

static const char letters[] = "a a b b c A B k K s S 0 1 8 _ - é É ß ſ K σ ς ﬀ f , : = ! < > ] } "
                              "{ # & ' \" / ␣ ␣ ↵ . . ²";
static const char escapes[] =
    "\\d \\D \\w \\W \\s \\S \\h \\H \\v \\V \\R \\N \\n \\r \\t \\f \\e \\a \\. \\- \\\\ \\/ \\] "
    "\\␣ \\é \\_ \\0 \\07 \\101 \\141 \\18 \\8 \\81 \\400 \\x41 \\x6 \\x \\xe9 \\xC3\\xA9 \\x{61} "
    "\\x{e9} \\x{ \\x{110000} \\o{141} \\o \\u0061 \\u00e9 \\cA \\cj \\c? \\c \\C-j \\M-i \\pL "
    "\\PL "
    "\\p{Lu} \\P{Ll} \\p{^Lu} \\p{L&} \\p{Greek} \\p{Latn} \\p{Xwd} \\p{Alnum} \\p{Any} \\p \\Q "
    "\\E \\Qa.\\E \\Q\\E \\N{U+61} \\i \\y \\O \\k \\g \\1 \\12 \\< \\>";
static const char anchors[] = "^ ^ $ $ \\A \\z \\Z \\b \\b \\B [[:<:]] [[:>:]]";
static const char quantifiers[] = "* + ? * + ? *? +? ?? *+ ++ ?+ {2} {0} {1} {1,2} {0,1} {2,} {,2} "
                                  "{2,1} {2}? {1,2}? {1,2}+ {1,1}+ {,} {␣1} {1,␣2} +␣? *(?#c)+";
static const char openings[] = "( ( ( (?: (?: (?> (?= (?! (?<= (?<! (?<x> (?<y> (?'x' (?P<y> (?| "
                               "(?i: (?-i: (?s: (?m: (?x: (?xx: (?U: (?n: (?^: (?i-x: (*pla: "
                               "(*atomic:";
static const char oddments[] = "(?i) (?i) (?-i) (?m) (?s) (?x) (?xx) (?-x) (?U) (?n) (?J) (?^) (?) "
                               "(?#c) (?#\\)) #c↵ ( ) [ | (?i-m-s) (?z)";
static const char members[] =
    "a b c A k s 0 9 _ é ß - - - ^ ] [ & && ␣ . : a-c a-z A-Z 0-9 +-- à-ü "
    "\\x00-\\x7f \\x41-\\xff \\b [:alpha:] [:^digit:] [:upper:] [:^lower:] "
    "[:punct:] [:word:] [:space:] [:nope:] [:a [.a.] [=a=] [ab] [^a]";
static const char prologues[] =
    "(?i) (?i) (?x) (?m) (*UCP) (*UCP)(?i) (*BSR_ANYCRLF) (*UTF)(*NO_JIT)";
static const char subject_letters[] = "a a a b b c A B k K s s S f 0 1 8 _ - é É ß ſ K σ Σ ﬀ . , : "
                                      "{ } 2 ] [ & # ␣ ␣ ↵ ↵ \r \t ² \001";

static void put_one_of(Buffer *out, const char *list) {
    int count = 1;
    for (const char *at = list; *at != '\0'; at++)
        count += *at == ' ';
    for (int skipped = below(count); skipped > 0; skipped--)
        list = strchr(list, ' ') + 1;
    for (size_t at = 0; list[at] != ' ' && list[at] != '\0';) {
        const Letter letter = utf8_next(list, &at);
        put_letter(out, letter == 0x2423 ? ' ' : letter == 0x21B5 ? '\n' : letter);
    }
}

static void put_class(Buffer *out) {
    put(out, below(3) == 0 ? "[^" : "[");
    for (int count = 1 + below(3); count > 0; count--)
        put_one_of(out, below(4) == 0 ? escapes : members);
    put(out, "]");
}

static void put_regex(Buffer *out, int depth) {
    for (int pieces = 1 + below(3); pieces > 0; pieces--) {
        const int kind = below(20);
        if (kind < 7) {
            put_one_of(out, letters);
        } else if (kind < 10) {
            put_one_of(out, escapes);
        } else if (kind < 13) {
            put_class(out);
        } else if (kind < 14) {
            put_one_of(out, anchors);
        } else if (kind < 15) {
            put_one_of(out, oddments);
        } else if (kind < 16) {
            put(out, "|");
        } else if (depth > 0) {
            put_one_of(out, openings);
            put_regex(out, depth - 1);
            put(out, ")");
        }
        while (below(4) == 0)
            put_one_of(out, quantifiers);
    }
}

/* Partly of the regex's own letters, so that what it takes literally is met. */
static const char *subject_for(const char *regex) {
    Buffer subject = {0};
    for (int count = below(14); count > 0; count--)
        put_one_of(&subject, subject_letters);
    for (size_t at = 0; regex[at] != '\0';) {
        const Letter letter = utf8_next(regex, &at);
        if (below(4) > 0 && strchr("\\()?", (int)MIN(letter, 0x7F)) == NULL)
            put_letter(&subject, letter);
    }
    for (int count = below(4); count > 0; count--)
        put_one_of(&subject, subject_letters);
    return buffer_text(&subject);
}

/* ---- Comparing ---- */

static const char *call_of(Dialect dialect, const char *regex) {
    return dialect_call_text(dialect == DIALECT_PCRE ? NOTATION_PCRE : NOTATION_RUBY, regex);
}

static void check_matches(Peer *peer, Lister *lister, const char *call, const char *subject) {
    const Text *text = text_new(subject, strlen(subject));
    PeerMappings mappings = {0};
    if (!peer_pick(peer, PICK_EACH, text, lister->variables, &mappings))
        return;
    Buffer expected = {0};
    EACH (mapping, mappings)
        putf(&expected, "%s; ", peer_mapping_text(lister->variables, *mapping));
    Buffer found = {0};
    Cursor *cursor = lister->open(lister, (Input){.text = text});
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        putf(&found, "%s; ", peer_mapping_text(lister->variables, row->mapping.spans));
    CHECK(text_equal(buffer_text(&found), buffer_text(&expected)),
          "doc %s; list each(%s)\n  gives %s\n  not   %s", quoted(subject), call, found.at,
          expected.at);
}

/* Whether the regex may use something that spanlab reads although the engine does not. The heads of
 * pcre.c and ruby.c list those things. */
static bool may_use_extension(Dialect dialect, const char *regex) {
    static const char *const of_both[] = {"(?<=", "(?<!"};
    static const char *const of_pcre[] = {"\\u"};
    static const char *const of_ruby[] = {"^",   "$",   "\\A", "\\z", "\\Z", "\\b", "\\B",
                                          "(?=", "(?!", ":]-", "}-",  "d-",  "D-",  "w-",
                                          "W-",  "s-",  "S-",  "h-",  "H-",  "L&"};
    const char *const *own = dialect == DIALECT_PCRE ? of_pcre : of_ruby;
    const size_t own_count = dialect == DIALECT_PCRE ? COUNT_OF(of_pcre) : COUNT_OF(of_ruby);
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(of_both); i++)
        found |= strstr(regex, of_both[i]) != NULL;
    for (size_t i = 0; i < own_count; i++)
        found |= strstr(regex, own[i]) != NULL;
    return found;
}

/* Says whether both sides took the regex. */
static bool check_regex(Dialect dialect, const char *regex) {
    const char *call = call_of(dialect, regex);
    Peer *peer = peer_new(dialect, regex);
    Fault fault;
    const Spanner *spanner = try_spanner(textf("each(%s)", call), &fault);
    if (spanner == NULL) {
        CHECK(fault.kind == FAULT_INPUT && fault.where.source != NULL, "%s fails badly: %s", call,
              fault.message);
        CHECK(peer == NULL || strstr(fault.message, "is not supported\n") != NULL ||
                  strstr(fault.message, "is a byte") != NULL ||
                  strstr(fault.message, "names no Unicode letter") != NULL,
              "the engine takes %s, but: %s", call, fault.message);
        return false;
    }
    if (peer == NULL) {
        CHECK(may_use_extension(dialect, regex), "the engine refuses %s", call);
        return false;
    }
    /* Oniguruma leaves a loop over \R unless a carriage return is next; see ruby.c. */
    if (dialect == DIALECT_RUBY && strstr(regex, "\\R") != NULL && strpbrk(regex, "*+,") != NULL)
        return true;
    Lister *lister = session_lister(session, spanner);
    for (int i = 0; i < 4; i++)
        check_matches(peer, lister, call, subject_for(regex));
    return true;
}

static void check_random_syntax(Dialect dialect) {
    const int count = rounds(2500);
    int taken = 0;
    for (int round = 0; round < count; round++) {
        const Scratch scratch = scratch_begin();
        Buffer regex = {0};
        if (below(3) == 0)
            put_one_of(&regex, dialect == DIALECT_PCRE ? prologues : "(?i) (?i) (?x) (?m)");
        put_regex(&regex, 2);
        taken += check_regex(dialect, buffer_text(&regex));
        scratch_end(scratch);
    }
    CHECK(taken > count / 4 && taken < count, "%d of %d regexes were sound", taken, count);
}

static void pcre_reads_as_pcre2(void **state) {
    check_random_syntax(DIALECT_PCRE);
}

static void ruby_reads_as_oniguruma(void **state) {
    check_random_syntax(DIALECT_RUBY);
}

/* One regex on one subject. Both sides must take it. */
static void check_case(Dialect dialect, const char *regex, const char *subject) {
    const char *call = call_of(dialect, regex);
    Peer *peer = peer_new(dialect, regex);
    CHECK(peer != NULL, "the engine refuses %s", call);
    check_matches(peer, session_lister(session, spanner_of(textf("each(%s)", call))), call,
                  subject);
}

static void named_sets_are_the_engines(void **state) {
    /* Letters on which some readings differ. None is recent, so versions of Unicode agree. */
    static const char subject[] =
        "aZ5_$+<^`|~!-\t\n\v\f\r \x7F\xC2\x85\u00A0ª²¼µéÉßǅʰ\u0301\u0345Ωж\u061C٣\u0640अा\u1680"
        "\u180E\u200B\u2028\u2029‿\u2066⁴€ⅣⒶ①→、ーあア中\u3000\uE000\uFEFF😀";
    static const char *const classes[] = {"alpha", "digit", "alnum", "upper", "lower",
                                          "space", "blank", "punct", "print", "graph",
                                          "cntrl", "ascii", "word",  "xdigit"};
    static const char *const of_both[] = {
        "\\d",        "\\s",         "\\w",          "[\\w]",         "\\h",
        "\\b",        "\\p{L}",      "\\p{Lt}",      "\\p{Sc}",       "\\p{Latn}",
        "\\p{greek}", "\\p{Arabic}", "\\p{Common}",  "\\p{Katakana}", "\\p{Space}",
        "\\p{Emoji}", "\\p{Upper}",  "\\p{Unknown}", "\\p{Any}",      "\\p{White Space}"};
    static const char *const of_pcre[] = {"\\v",      "\\p{Xan}",     "\\p{Xsp}",
                                          "\\p{Xuc}", "\\p{sc=Kana}", "\\p{scx:Hira}",
                                          "\\p{L&}",  "\\p{bc=AL}",   "\\p{STerm}"};
    static const char *const of_ruby[] = {"\\p{Word}",   "\\p{Punct}",    "\\p{XDigit}",
                                          "\\p{Letter}", "\\p{InArrows}", "\\p{Assigned}"};
    Names regexes = {0};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        PUSH(regexes, textf("[[:%s:]]", classes[i]));
    for (size_t i = 0; i < COUNT_OF(of_both); i++)
        PUSH(regexes, of_both[i]);
    EACH (regex, regexes) {
        check_case(DIALECT_PCRE, *regex, subject);
        check_case(DIALECT_PCRE, textf("(*UCP)%s", *regex), subject);
        check_case(DIALECT_RUBY, *regex, subject);
    }
    for (size_t i = 0; i < COUNT_OF(of_pcre); i++)
        check_case(DIALECT_PCRE, of_pcre[i], subject);
    for (size_t i = 0; i < COUNT_OF(of_ruby); i++)
        check_case(DIALECT_RUBY, of_ruby[i], subject);
}

/* Each is a place where a dialect differs from spanlab's own regexes, or from the other one. */
static void quirks_are_the_engines(void **state) {
    static const char *const of_pcre[][2] = {{"a\\vb", "a\nb"},
                                             {"(?m)^$", "a\n"},
                                             {"\\R{2}", "\r\n"},
                                             {"(?x)a+ ?b?", "aab"},
                                             {"(?xx)[a b]+", "a b"},
                                             {"(\\w+)$", "ab\n"},
                                             {"x{a}!y{b}", "x{a}!y{b}"},
                                             {"(?|(a)|(b)(c))(d)", "ad bcd"},
                                             {"(?|(?<x>a)|(b))(c)", "bc"},
                                             {"(?U)a+b+?", "aabb"},
                                             {"[\\W[:digit:]]|[[:digit:]\\W]{2}", "€1€"},
                                             {"(a(?i)b|c)d", "Cd CD"},
                                             {"(?i)k\\p{Lu}", "KA ka"}};
    static const char *const of_ruby[][2] = {{"a(?i)b|c", "aB aC c"},
                                             {"a{2}?b", "b aab"},
                                             {"a{1,2}+a", "aaaa"},
                                             {"a{2,1}a", "aa aaa"},
                                             {"(?:a+?)*", "aaa"},
                                             {"(?<x>(a+?)*)", "aaa"},
                                             {"(?i)class", "CLAß claſs"},
                                             {"(?i)sss", "ßs sß"},
                                             {"(?i)^[\\w]$", "ss\nst\nab"},
                                             {"(?m)a.b$", "a\nb\nc"},
                                             {"[a-z&&[^aeiou]]+", "quiet"},
                                             {"\\h+\\Q", "fFgQ aQ"},
                                             {"^", "a\n\n"}};
    for (size_t i = 0; i < COUNT_OF(of_pcre); i++)
        check_case(DIALECT_PCRE, of_pcre[i][0], of_pcre[i][1]);
    for (size_t i = 0; i < COUNT_OF(of_ruby); i++)
        check_case(DIALECT_RUBY, of_ruby[i][0], of_ruby[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(pcre_reads_as_pcre2), TEST(ruby_reads_as_oniguruma),
                                       TEST(named_sets_are_the_engines),
                                       TEST(quirks_are_the_engines)};
    /* Later versions read a few things otherwise, such as `{,3}`. */
    const struct CMUnitTest lasting[] = {TEST(named_sets_are_the_engines)};
    if (!peers_are_the_dialects_versions())
        return cmocka_run_group_tests(lasting, NULL, NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
