/*
 * Applies the rules to one calendar day, in their order. A normal rule that opens the place first
 * wipes the day, and with it the hours that an earlier rule ran into the day from the night before.
 * That is how OpenStreetMap's reference evaluator, opening_hours.js, reads the specification.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "hours/civil.h"
#include "hours/rules.h"

static bool holds_number(NumberRange range, int number)
{
    if (range.last < range.first)
        return number >= range.first || number <= range.last;
    return number >= range.first && number <= range.last &&
           (number - range.first) % range.step == 0;
}

static int nth_weekday(const DatePattern *date, int year)
{
    /* It lies in the seven days that begin here. */
    int week = date->nth > 0 ? civil_day(year, date->month, 1) + DAYS_PER_WEEK * (date->nth - 1)
                             : civil_day(year, date->month + 1, 1) + DAYS_PER_WEEK * date->nth;
    return week + (date->weekday - civil_weekday(week) + DAYS_PER_WEEK) % DAYS_PER_WEEK;
}

/* A day that the month lacks, such as 29 February, is after its last day and before the next. */
static int day_of(const DatePattern *date, int year, bool ends_range)
{
    if (date->kind == DATE_EASTER)
        return civil_easter(year) + date->offset;
    int first = civil_day(year, date->month, 1), last = civil_day(year, date->month + 1, 0);
    if (date->kind == DATE_WHOLE_MONTH)
        return ends_range ? last : first;
    int day = date->kind == DATE_FIXED ? first + date->day_of_month - 1 : nth_weekday(date, year);
    if (day > last)
        day = ends_range ? last : last + 1;
    else if (day < first)
        day = ends_range ? first - 1 : first;
    return day + date->offset;
}

static bool holds_date_from(const DateRange *range, int year, int day)
{
    int last_year = range->last.year ? range->last.year : year + range->wraps;
    return day_of(&range->first, year, false) <= day &&
           day <= day_of(&range->last, last_year, true);
}

static bool holds_date(const DateRange *range, int day)
{
    if (range->first.year)
        return holds_date_from(range, range->first.year, day);

    /* An offset can move either end into another year. */
    int this_year = civil_date(day).year;
    int earliest = this_year - range->wraps - (range->last.offset > 0);
    for (int year = earliest; year <= this_year + (range->first.offset < 0); year++)
        if (holds_date_from(range, year, day))
            return true;
    return false;
}

static bool holds_weekday(WeekdaySet set, int day)
{
    if (!(set.days >> civil_weekday(day) & 1))
        return false;
    if (!set.from_start && !set.from_end)
        return true;
    CivilDate date = civil_date(day);
    int from_start = 1 + (date.day_of_month - 1) / DAYS_PER_WEEK;
    int from_end = 1 + (civil_day(date.year, date.month + 1, 0) - day) / DAYS_PER_WEEK;
    return (set.from_start >> from_start | set.from_end >> from_end) & 1;
}

static int compare_days(const void *a, const void *b)
{
    int32_t first = *(const int32_t *)a, second = *(const int32_t *)b;
    return (first > second) - (first < second);
}

Holidays hours_holidays(int32_t *days, int count)
{
    qsort(days, count, sizeof *days, compare_days);
    return (Holidays){days, count};
}

static bool is_holiday(Holidays holidays, int32_t day)
{
    return holidays.count > 0 &&
           bsearch(&day, holidays.days, holidays.count, sizeof day, compare_days);
}

static bool selector_matches(const Selector *selector, Holidays holidays, int day)
{
    switch (selector->kind) {
    case SELECT_YEARS:
        return holds_number(selector->numbers, civil_date(day).year);
    case SELECT_DATES:
        return holds_date(&selector->dates, day);
    case SELECT_WEEKS:
        return holds_number(selector->numbers, civil_week(day));
    case SELECT_WEEKDAYS:
        return holds_weekday(selector->weekdays, day - selector->offset);
    case SELECT_HOLIDAYS:
        return is_holiday(holidays, day - selector->offset);
    }
    return false;
}

static bool rule_matches(const Rule *rule, Holidays holidays, int day)
{
    unsigned matched = 0;
    for (int i = 0; i < rule->selector_count; i++) {
        const Selector *selector = &rule->selectors[i];
        if (!(matched & selector->group) && selector_matches(selector, holidays, day))
            matched |= selector->group;
    }
    return matched == rule->groups;
}

/* Marks the part of the rule's spans that lies in the day which begins at minute `midnight`. */
static void mark_spans(const Rule *rule, int midnight, bool *is_open)
{
    for (int i = 0; i < rule->span_count; i++) {
        TimeSpan span = rule->spans[i];
        assert(0 <= span.open && span.open < span.close && span.close <= 2 * MINUTES_PER_DAY);
        int from = span.open > midnight ? span.open - midnight : 0;
        int to = span.close - midnight < MINUTES_PER_DAY ? span.close - midnight : MINUTES_PER_DAY;
        if (from < to)
            memset(is_open + from, !rule->is_closed, to - from);
    }
}

static bool passes_midnight(const Rule *rule)
{
    for (int i = 0; i < rule->span_count; i++)
        if (rule->spans[i].close > MINUTES_PER_DAY)
            return true;
    return false;
}

static void apply_rule(const Rule *rule, Holidays holidays, int day, bool *is_open)
{
    /* A fallback speaks only of the times at which the place is closed so far. */
    if (rule->kind == RULE_FALLBACK && rule->is_closed)
        return;
    if (rule_matches(rule, holidays, day)) {
        if (rule->span_count == 0)
            memset(is_open, !rule->is_closed, MINUTES_PER_DAY);
        else if (rule->kind == RULE_NORMAL && !rule->is_closed)
            memset(is_open, false, MINUTES_PER_DAY);
        mark_spans(rule, 0, is_open);
    }
    if (passes_midnight(rule) && rule_matches(rule, holidays, day - 1))
        mark_spans(rule, MINUTES_PER_DAY, is_open);
}

/* The first minute from `minute` on that has the state, or the end of the day. */
static int next_minute(const bool *is_open, int minute, bool state)
{
    const bool *found = memchr(is_open + minute, state, MINUTES_PER_DAY - minute);
    return found ? (int)(found - is_open) : MINUTES_PER_DAY;
}

int hours_on_day(const OpeningHours *hours, Holidays holidays, int day,
                 TimeSpan spans[HOURS_MAX_SPANS_PER_DAY])
{
    bool is_open[MINUTES_PER_DAY] = {false};
    for (int i = 0; i < hours->rule_count; i++)
        apply_rule(&hours->rules[i], holidays, day, is_open);

    int count = 0;
    for (int open = next_minute(is_open, 0, true); open < MINUTES_PER_DAY;) {
        int close = next_minute(is_open, open, false);
        spans[count++] = (TimeSpan){open, close};
        open = next_minute(is_open, close, true);
    }
    return count;
}
