/* Reads weekdays and holidays, as in "Mo-We,Sa[1,-1],PH -1 day". */
#include "hours/civil.h"
#include "hours/parser.h"

#define MAX_NTH 5

bool parser_is_at_weekdays(const Parser *parser, int ahead)
{
    TokenKind kind = parser_peek(parser, ahead);
    return kind == TOKEN_WEEKDAY || kind == TOKEN_WEEKDAY_SET || kind == TOKEN_HOLIDAY;
}

bool parse_offset(Parser *parser, int *offset)
{
    *offset = 0;
    if (parser_peek(parser, 1) != TOKEN_NUMBER || parser_peek(parser, 2) != TOKEN_DAYS)
        return true;
    bool is_before = parser_accept(parser, TOKEN_DASH);
    if (!(is_before || parser_accept(parser, TOKEN_PLUS)) ||
        !parser_accept_number(parser, 0, MAX_OFFSET, offset))
        return false;
    *offset *= is_before ? -1 : 1;
    return parser_accept(parser, TOKEN_DAYS);
}

bool parse_nth(Parser *parser, int *nth)
{
    bool is_from_end = parser_accept(parser, TOKEN_DASH);
    if (!parser_accept_number(parser, 1, MAX_NTH, nth))
        return false;
    *nth *= is_from_end ? -1 : 1;
    return true;
}

/* Reads what follows the bracket in "Sa[1-2,-1]". */
static bool parse_nth_list(Parser *parser, WeekdaySet *set)
{
    do {
        int first = 0;
        if (!parse_nth(parser, &first))
            return false;
        if (first < 0) {
            set->from_end |= 1U << -first;
            continue;
        }
        int last = first;
        if (parser_accept(parser, TOKEN_DASH) &&
            !parser_accept_number(parser, first, MAX_NTH, &last))
            return false;
        set->from_start |= (2U << last) - (1U << first);
    } while (parser_accept(parser, TOKEN_COMMA));
    return parser_accept(parser, TOKEN_RIGHT_BRACKET);
}

static int day_after(int weekday)
{
    return (weekday + 1) % DAYS_PER_WEEK;
}

/*
 * Two days in a row mean the same as a list and as a range. So any sign may join them, or none, as
 * in "Fr-Sa-Su", "Sa/Su" and "Sa Su". Between other days, such a sign could mean either.
 */
static bool accept_day_after(Parser *parser, int weekday)
{
    TokenKind sign = parser->next->kind;
    const Token *day = parser->next + (sign == TOKEN_DASH || sign == TOKEN_SLASH);
    if (day->kind != TOKEN_WEEKDAY || day->value != day_after(weekday))
        return false;
    parser->next = day + 1;
    return true;
}

static bool parse_weekday_range(Parser *parser, Selector *selector)
{
    WeekdaySet *set = &selector->weekdays;
    int day = parser->next++->value;
    set->days = 1U << day;
    if (parser_accept(parser, TOKEN_LEFT_BRACKET))
        return parse_nth_list(parser, set) && parse_offset(parser, &selector->offset);

    if (parser_peek(parser, 0) == TOKEN_DASH && parser_peek(parser, 1) == TOKEN_WEEKDAY) {
        int last = parser->next[1].value;
        if (last == day)
            return false; /* "Su-Su" is one day to some, and the whole week to others. */
        for (parser->next += 2; day != last; set->days |= 1U << day)
            day = day_after(day);
    }
    while (accept_day_after(parser, day)) {
        day = day_after(day);
        set->days |= 1U << day;
    }
    return true;
}

static bool parse_item(Parser *parser, Selector *selector)
{
    *selector = (Selector){.kind = SELECT_WEEKDAYS, .group = GROUP_WEEKDAYS};
    if (parser->next->kind == TOKEN_WEEKDAY)
        return parse_weekday_range(parser, selector);
    if (parser->next->kind == TOKEN_WEEKDAY_SET) {
        selector->weekdays.days = parser->next++->value;
        return true;
    }
    selector->kind = SELECT_HOLIDAYS;
    return parser_accept(parser, TOKEN_HOLIDAY) && parse_offset(parser, &selector->offset);
}

static bool accept_list_separator(Parser *parser)
{
    return parser_is_at_weekdays(parser, 1) &&
           (parser_accept(parser, TOKEN_COMMA) || parser_accept(parser, TOKEN_PLUS));
}

bool parse_weekdays(Parser *parser)
{
    for (bool is_first = true;; is_first = false) {
        Selector selector;
        if (!parse_item(parser, &selector))
            return false;
        bool restricts_weekdays =
            is_first && selector.kind == SELECT_HOLIDAYS && parser->next->kind == TOKEN_WEEKDAY;
        if (restricts_weekdays)
            selector.group = GROUP_HOLIDAYS;
        parser_add_selector(parser, selector);
        if (!restricts_weekdays && !accept_list_separator(parser))
            return true;
    }
}
