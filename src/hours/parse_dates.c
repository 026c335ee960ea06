/*
 * Reads years, dates and weeks, as in "2026+", "Nov 15-easter -2 days,Dec 24,31" and "week 1-9/2".
 */
#include "hours/civil.h"
#include "hours/parser.h"

/* A number of four digits outside these is a time, as in "0900-1730". */
#define FIRST_YEAR 1970
#define LAST_YEAR 2999

#define LAST_WEEK 53
#define LAST_DAY_OF_MONTH 31

static bool is_at_year(const Parser *parser, int ahead)
{
    return parser_peek(parser, ahead) == TOKEN_NUMBER && parser->next[ahead].value >= FIRST_YEAR &&
           parser->next[ahead].value <= LAST_YEAR;
}

bool parser_is_at_date(const Parser *parser, int ahead)
{
    /* The number is a year, or the day of "24 Dec". */
    bool has_number = parser_peek(parser, ahead) == TOKEN_NUMBER;
    TokenKind kind = parser_peek(parser, ahead + has_number);
    return kind == TOKEN_MONTH || kind == TOKEN_EASTER;
}

bool parser_is_at_years(const Parser *parser)
{
    return is_at_year(parser, 0) && !parser_is_at_date(parser, 0);
}

static bool parse_number_range(Parser *parser, int least, int most, NumberRange *range)
{
    if (!parser_accept_number(parser, least, most, &range->first))
        return false;
    range->last = range->first;
    range->step = 1;
    if (!parser_accept(parser, TOKEN_DASH))
        return true;
    if (!parser_accept_number(parser, least, most, &range->last))
        return false;
    return !parser_accept(parser, TOKEN_SLASH) ||
           (range->first < range->last && parser_accept_number(parser, 1, most, &range->step));
}

bool parse_years(Parser *parser)
{
    do {
        Selector years = {.kind = SELECT_YEARS, .group = GROUP_YEARS};
        if (!parse_number_range(parser, FIRST_YEAR, LAST_YEAR, &years.numbers) ||
            years.numbers.last < years.numbers.first)
            return false;
        if (parser_accept(parser, TOKEN_PLUS))
            years.numbers.last = INT32_MAX;
        parser_add_selector(parser, years);
    } while (is_at_year(parser, 1) && parser_accept(parser, TOKEN_COMMA));
    return true;
}

bool parse_weeks(Parser *parser)
{
    do {
        Selector weeks = {.kind = SELECT_WEEKS, .group = GROUP_WEEKS};
        parser_accept(parser, TOKEN_WEEK);
        if (!parse_number_range(parser, 1, LAST_WEEK, &weeks.numbers))
            return false;
        parser_add_selector(parser, weeks);
    } while ((parser_peek(parser, 1) == TOKEN_NUMBER || parser_peek(parser, 1) == TOKEN_WEEK) &&
             parser_accept(parser, TOKEN_COMMA));
    return true;
}

/* Is there a number that can be a day of the month, unlike those of "9am" and "-2 days"? */
static bool is_at_day(const Parser *parser, int ahead)
{
    TokenKind unit = parser_peek(parser, ahead + 1);
    return parser_peek(parser, ahead) == TOKEN_NUMBER && parser->next[ahead].digits <= 2 &&
           unit != TOKEN_MERIDIEM && unit != TOKEN_HOUR_UNIT && unit != TOKEN_DAYS;
}

/*
 * "Oct Su[-1]" alone is a month and then a weekday, which may be one of a list. It is a date if it
 * has an offset or begins a range.
 */
static bool is_at_nth_weekday(const Parser *parser, bool ends_range)
{
    int end = 4 + (parser_peek(parser, 2) == TOKEN_DASH);
    if (parser_peek(parser, 0) != TOKEN_WEEKDAY || parser_peek(parser, 1) != TOKEN_LEFT_BRACKET ||
        parser_peek(parser, end - 1) != TOKEN_RIGHT_BRACKET)
        return false;
    bool goes_on =
        parser_peek(parser, end) == TOKEN_DASH || parser_peek(parser, end) == TOKEN_COMMA;
    return ends_range || parser_peek(parser, end + 2) == TOKEN_DAYS ||
           (goes_on && parser_is_at_date(parser, end + 1));
}

/* Reads what follows the name of a month. `first` begins the range that this date ends, if any. */
static bool parse_day_in_month(Parser *parser, const DatePattern *first, DatePattern *date)
{
    /* "Apr-Oct Su[1]" and "Apr-Oct 9-18" speak of all of these months. */
    bool follows_month = first && first->kind == DATE_WHOLE_MONTH;
    if (!follows_month && is_at_nth_weekday(parser, first != NULL)) {
        date->kind = DATE_NTH_WEEKDAY;
        date->weekday = parser->next->value;
        parser->next += 2;
        return parse_nth(parser, &date->nth) && parser_accept(parser, TOKEN_RIGHT_BRACKET);
    }
    if (is_at_day(parser, 0) && !(follows_month && parser_peek(parser, 1) == TOKEN_DASH))
        return parser_accept_number(parser, 1, LAST_DAY_OF_MONTH, &date->day_of_month);
    date->kind = DATE_WHOLE_MONTH;
    return true;
}

static bool parse_date(Parser *parser, const DatePattern *first, DatePattern *date)
{
    *date = (DatePattern){.kind = DATE_FIXED};
    if (is_at_year(parser, 0))
        date->year = parser->next++->value;
    if (parser_accept(parser, TOKEN_EASTER)) {
        date->kind = DATE_EASTER;
        return parse_offset(parser, &date->offset);
    }

    bool day_is_first = parser->next->kind == TOKEN_NUMBER;
    if (day_is_first && !parser_accept_number(parser, 1, LAST_DAY_OF_MONTH, &date->day_of_month))
        return false;
    date->month = parser->next->value + 1;
    if (!parser_accept(parser, TOKEN_MONTH) ||
        !(day_is_first || parse_day_in_month(parser, first, date)))
        return false;
    return date->kind == DATE_WHOLE_MONTH || parse_offset(parser, &date->offset);
}

/* Where in the year a date falls on average, counted as if all months were long. */
static int typical_day(const DatePattern *date, bool ends_range)
{
    int day = date->day_of_month;
    if (date->kind == DATE_EASTER)
        return 4 * LAST_DAY_OF_MONTH + 8 + date->offset;
    if (date->kind == DATE_WHOLE_MONTH)
        day = ends_range ? LAST_DAY_OF_MONTH : 1;
    if (date->kind == DATE_NTH_WEEKDAY)
        day = DAYS_PER_WEEK * date->nth + (date->nth > 0 ? -3 : LAST_DAY_OF_MONTH + 3);
    return date->month * LAST_DAY_OF_MONTH + day + date->offset;
}

/* Reads a later day of the same month, such as the 26 of "Dec 24-26" or "Dec 24,26". */
static bool parse_later_day(Parser *parser, const DatePattern *earlier, DatePattern *date)
{
    *date = *earlier;
    return earlier->kind == DATE_FIXED && earlier->offset == 0 &&
           parser_accept_number(parser, earlier->day_of_month, LAST_DAY_OF_MONTH,
                                &date->day_of_month);
}

/* Reads the rest of a range whose first date is known. */
static bool parse_range_end(Parser *parser, DateRange *range)
{
    const DatePattern *first = &range->first;
    range->last = *first;
    if (first->year && parser_accept(parser, TOKEN_PLUS)) {
        range->last.year = LAST_YEAR;
        return true;
    }
    bool has_date = parser_is_at_date(parser, 1);
    if (!(has_date || is_at_day(parser, 1)) || !parser_accept(parser, TOKEN_DASH))
        return true;
    if (!has_date)
        return parse_later_day(parser, first, &range->last);
    if (!parse_date(parser, first, &range->last))
        return false;

    range->wraps = typical_day(&range->last, true) < typical_day(first, false);
    if (range->last.year)
        return first->year && range->last.year >= first->year + range->wraps;
    /* "2026 Nov-Mar" may be one winter, or both ends of that year. */
    return !(first->year && range->wraps && first->kind == DATE_WHOLE_MONTH);
}

/* The year of "2026 Jan,Mar" holds for both. That of "2026 Dec 24,Dec 31" may or may not. */
static bool inherit_year(const DateRange *previous, DateRange *range)
{
    if (range->first.year || !previous->first.year)
        return true;
    range->first.year = previous->first.year;
    return previous->first.kind == DATE_WHOLE_MONTH && range->first.kind == DATE_WHOLE_MONTH;
}

bool parse_dates(Parser *parser)
{
    DateRange previous = {0};
    do {
        Selector selector = {.kind = SELECT_DATES, .group = GROUP_DATES};
        DateRange *range = &selector.dates;
        bool has_first =
            parser_is_at_date(parser, 0)
                ? parse_date(parser, NULL, &range->first) && inherit_year(&previous, range)
                : parse_later_day(parser, &previous.last, &range->first);
        if (!has_first || !parse_range_end(parser, range))
            return false;
        parser_add_selector(parser, selector);
        previous = *range;
    } while ((parser_is_at_date(parser, 1) || is_at_day(parser, 1)) &&
             parser_accept(parser, TOKEN_COMMA));
    return true;
}
