/*
 * Reads a list of rules. The grammar is that of OpenStreetMap's specification, at
 * https://wiki.openstreetmap.org/wiki/Key:opening_hours/specification, with the slips that can have
 * only one meaning. Where the specification says one thing and the mapper likely meant another, the
 * text is refused.
 */
#include <assert.h>

#include "hours/civil.h"
#include "hours/parser.h"

#define ALL_WEEKDAYS ((1U << DAYS_PER_WEEK) - 1)
#define ALL_MONTHS ((1U << MONTH_COUNT) - 1)

/* What the rules so far have said. */
typedef struct {
    unsigned open_weekdays[MONTH_COUNT]; /* on which some rule may open the place, in each month */
    bool has_open_rule, has_times;
    bool has_bare_days; /* a rule opens days, and gives no times */
    bool is_closed_always;
} Summary;

/* Selectors may come in any order, but each group only once. */
static bool parse_selectors(Parser *parser)
{
    const Rule *rule = parser->rule;
    if (parser_is_at_years(parser) && !parse_years(parser))
        return false;
    for (bool is_read = true; is_read; parser_accept(parser, TOKEN_COLON)) {
        if (parser_is_at_date(parser, 0))
            is_read = !(rule->groups & GROUP_DATES) && parse_dates(parser);
        else if (parser->next->kind == TOKEN_WEEK)
            is_read = !(rule->groups & GROUP_WEEKS) && parse_weeks(parser);
        else if (parser_is_at_weekdays(parser, 0))
            is_read = !(rule->groups & GROUP_WEEKDAYS) && parse_weekdays(parser);
        else if (parser->next->kind != TOKEN_COLON || !rule->groups)
            return true;
    }
    return false;
}

static bool is_at_separator(const Parser *parser)
{
    TokenKind kind = parser->next->kind;
    return kind == TOKEN_END || kind == TOKEN_SEMICOLON || kind == TOKEN_COMMA ||
           kind == TOKEN_FALLBACK;
}

/* Reads the days and times of a rule. Sets *is_all_day for "24/7" and its like. */
static bool parse_days_and_times(Parser *parser, bool *is_all_day)
{
    const Rule *rule = parser->rule;
    if (!parse_selectors(parser))
        return false;
    if (rule->groups && parser_is_at_times(parser, 1) && !parser_accept(parser, TOKEN_COMMA))
        parser_accept(parser, TOKEN_DASH);
    if (parser_is_at_times(parser, 1))
        parser_accept(parser, TOKEN_OPEN);

    *is_all_day = parser_accept(parser, TOKEN_ALWAYS) || parser_accept(parser, TOKEN_24_HOURS);
    if (!*is_all_day && parser_is_at_times(parser, 0) && !parse_times(parser))
        return false;

    /* "10:00-18:00 Mo-Fr" is clear if the rule ends there, unlike "10:00-18:00 Su off". */
    if (!rule->groups && parser_is_at_weekdays(parser, 0))
        return parse_selectors(parser) && is_at_separator(parser);
    return true;
}

static bool parse_rule(Parser *parser, Summary *summary)
{
    Rule *rule = parser->rule;
    const Token *first = parser->next;

    /* The state may come first, as in "closed Mo" and "open daily 9-17". */
    rule->is_closed = parser_accept(parser, TOKEN_CLOSED);
    bool has_state = rule->is_closed || parser_accept(parser, TOKEN_OPEN);
    bool is_all_day = false;
    if (!parse_days_and_times(parser, &is_all_day))
        return false;
    if (!has_state) {
        rule->is_closed = parser_accept(parser, TOKEN_CLOSED);
        has_state = rule->is_closed || parser_accept(parser, TOKEN_OPEN);
    }

    /* With no state, a comment makes the state unknown. With no times, it stands in for them. */
    bool has_times = is_all_day || rule->span_count > 0;
    if (parser_accept(parser, TOKEN_COMMENT) && !(rule->is_closed || (has_state && has_times)))
        return false;
    summary->has_times |= has_times;
    summary->has_bare_days |= rule->groups && !rule->is_closed && !has_times;
    return parser->next > first && (has_state || has_times || rule->groups != GROUP_YEARS);
}

/* The weekdays on which a rule may hold. */
static unsigned weekdays_of(const Rule *rule)
{
    unsigned days = 0;
    for (const Selector *s = rule->selectors; s < rule->selectors + rule->selector_count; s++)
        if (s->group == GROUP_WEEKDAYS)
            days |= s->kind == SELECT_WEEKDAYS && s->offset == 0 ? s->weekdays.days : ALL_WEEKDAYS;
    return days ? days : ALL_WEEKDAYS;
}

static unsigned months_of_range(const DateRange *range)
{
    const DatePattern *first = &range->first, *last = &range->last;
    if (first->kind == DATE_EASTER || last->kind == DATE_EASTER || first->offset || last->offset ||
        last->year > first->year)
        return ALL_MONTHS;
    unsigned from_first = ALL_MONTHS << (first->month - 1), to_last = (1U << last->month) - 1;
    return range->wraps ? from_first | to_last : from_first & to_last;
}

/* The months in which a rule may hold. */
static unsigned months_of(const Rule *rule)
{
    unsigned months = 0;
    for (const Selector *s = rule->selectors; s < rule->selectors + rule->selector_count; s++)
        if (s->kind == SELECT_DATES)
            months |= months_of_range(&s->dates);
    return months ? months : ALL_MONTHS;
}

/* Returns whether an earlier rule may open the place on one of the same days. */
static bool note_open_days(Summary *summary, const Rule *rule)
{
    unsigned weekdays = weekdays_of(rule), months = months_of(rule), shared = 0;
    for (int month = 0; month < MONTH_COUNT; month++) {
        if (months >> month & 1) {
            shared |= summary->open_weekdays[month] & weekdays;
            summary->open_weekdays[month] |= weekdays;
        }
    }
    return shared != 0;
}

static bool has_plain_weekdays_only(const Rule *rule)
{
    for (const Selector *s = rule->selectors; s < rule->selectors + rule->selector_count; s++)
        if (s->kind != SELECT_WEEKDAYS || s->weekdays.from_start || s->weekdays.from_end)
            return false;
    return true;
}

/* In "Mo 08:00-18:00,12:00-13:00 off", the mapper meant to close only the second span. */
static bool has_span_within_another(const Rule *rule)
{
    for (int i = 1; i < rule->span_count; i++)
        if (rule->spans[i].open > rule->spans[i - 1].open &&
            rule->spans[i].open < rule->spans[i - 1].close)
            return true;
    return false;
}

/* Adds a rule to the summary, and returns whether it is definite after the rules before it. */
static bool add_rule(Summary *summary, const Rule *rule, const Rule *previous, bool has_separator)
{
    /* In "Apr-Oct Mo-Fr 9-18 Sa 9-12", the months may or may not hold for Saturday. */
    if (!has_separator && (!rule->groups || (previous->groups & ~rule->groups & ~GROUP_WEEKDAYS)))
        return false;
    if (rule->is_closed) {
        summary->is_closed_always |= rule->span_count == 0 && has_plain_weekdays_only(rule) &&
                                     weekdays_of(rule) == ALL_WEEKDAYS;
        return !has_span_within_another(rule);
    }
    summary->has_open_rule = true;

    /* With no separator, a rule could add to an earlier one or replace it. */
    if (note_open_days(summary, rule) && !has_separator)
        return false;

    /* In "Mo-Fr 09:00-12:00; 14:00-18:00", the second rule has lost its days. */
    return !(previous && rule->kind == RULE_NORMAL && !rule->groups && rule->span_count > 0);
}

/* Returns false if there is none. Rules that are empty are passed over. */
static bool accept_separator(Parser *parser, RuleKind *kind)
{
    const Token *first = parser->next;
    *kind = RULE_ADDITIONAL;
    for (; parser->next->kind != TOKEN_END && is_at_separator(parser); parser->next++)
        if (parser->next->kind != TOKEN_COMMA)
            *kind = parser->next->kind == TOKEN_FALLBACK ? RULE_FALLBACK : RULE_NORMAL;
    if (parser->next > first)
        return true;
    parser_accept(parser, TOKEN_SLASH);
    return false;
}

static bool parse_rules(Parser *parser)
{
    OpeningHours *hours = parser->hours;
    Summary summary = {0};
    for (;;) {
        RuleKind kind = RULE_NORMAL;
        const Rule *previous = parser->rule;
        bool has_separator = accept_separator(parser, &kind) || !previous;
        if (parser->next->kind == TOKEN_END)
            break;
        if (kind == RULE_ADDITIONAL && previous && previous->kind == RULE_FALLBACK)
            kind = RULE_FALLBACK;
        parser->rule = &hours->rules[hours->rule_count++];
        *parser->rule = (Rule){.kind = kind,
                               .selectors = hours->selectors + hours->selector_count,
                               .spans = hours->spans + hours->span_count};
        if (!parse_rule(parser, &summary) ||
            !add_rule(&summary, parser->rule, previous, has_separator))
            return false;
    }
    /* Days without times are open all day, but beside rules with times they are a slip. */
    if (summary.has_bare_days && summary.has_times)
        return false;

    /* "Su off" alone does not mean that the place is closed on the other days too. */
    return summary.has_open_rule || summary.is_closed_always;
}

/* A text has no more characters than bytes, and no more of anything else than characters. */
size_t hours_memory_size(size_t length)
{
    size_t each = sizeof(Rule) + sizeof(Selector) + sizeof(TimeSpan) + 2 * sizeof(Token);
    return sizeof(OpeningHours) + (length + 1) * (each + sizeof(Character));
}

const OpeningHours *hours_read(const char *text, size_t length, void *memory)
{
    size_t room = length + 1;
    OpeningHours *hours = memory;
    *hours = (OpeningHours){.rules = (Rule *)(hours + 1)};
    hours->selectors = (Selector *)(hours->rules + room);
    hours->spans = (TimeSpan *)(hours->selectors + room);
    Token *tokens = (Token *)(hours->spans + room);
    Character *folded = (Character *)(tokens + 2 * room);
    if (!letters_fold(text, length, folded) || !tokens_read(folded, tokens, tokens + room))
        return NULL;

    Parser parser = {
        .next = tokens, .hours = hours, .has_24_hour_clock = tokens_have_24_hour_clock(tokens)};
    bool is_definite = parse_rules(&parser);
    assert((size_t)hours->rule_count <= room && (size_t)hours->selector_count <= room);
    return is_definite ? hours : NULL;
}
