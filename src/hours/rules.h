/*
 * Opening hours after parsing: a list of rules, each of which opens or closes times of some days.
 */
#ifndef ORIENTEERING_HOURS_RULES_H
#define ORIENTEERING_HOURS_RULES_H

#include <stdbool.h>

#include "hours/hours.h"

/* The furthest that an offset, as in "easter +49 days", may move a date. */
#define MAX_OFFSET 180

/* A rule holds on a day if, in each group that it has, one of its selectors matches the day. */
typedef enum {
    GROUP_YEARS = 1,
    GROUP_DATES = 2,
    GROUP_WEEKS = 4,
    GROUP_WEEKDAYS = 8,  /* with the holidays of "Su,PH", which means either */
    GROUP_HOLIDAYS = 16, /* the holidays of "PH Su", which means both */
} SelectorGroup;

typedef enum {
    DATE_FIXED,       /* Dec 24 */
    DATE_WHOLE_MONTH, /* Dec */
    DATE_NTH_WEEKDAY, /* Oct Su[-1] */
    DATE_EASTER
} DateKind;

typedef struct {
    DateKind kind;
    int year; /* 0 for every year */
    int month, day_of_month;
    int weekday, nth; /* a negative nth counts from the end of the month */
    int offset;       /* in days */
} DatePattern;

typedef struct {
    DatePattern first, last;
    bool wraps; /* it ends in the year after the one in which it begins */
} DateRange;

typedef struct {
    int first, last, step;
} NumberRange;

typedef struct {
    unsigned days;                 /* bit 0 is Monday */
    unsigned from_start, from_end; /* bit n is the nth in its month; with no bits, all count */
} WeekdaySet;

typedef enum {
    SELECT_YEARS,
    SELECT_DATES,
    SELECT_WEEKS,
    SELECT_WEEKDAYS,
    SELECT_HOLIDAYS
} SelectorKind;

typedef struct {
    SelectorKind kind;
    SelectorGroup group;
    int offset; /* in days, after the weekdays or holidays */
    union {
        NumberRange numbers; /* years or weeks */
        DateRange dates;
        WeekdaySet weekdays;
    };
} Selector;

typedef enum {
    RULE_NORMAL,     /* after ";" */
    RULE_ADDITIONAL, /* after "," */
    RULE_FALLBACK    /* after "||" */
} RuleKind;

typedef struct {
    RuleKind kind;
    bool is_closed;
    unsigned groups;
    const Selector *selectors;
    const TimeSpan *spans; /* each closes by the second midnight; with none, the whole day */
    int selector_count, span_count;
} Rule;

struct OpeningHours {
    Rule *rules;
    Selector *selectors;
    TimeSpan *spans;
    int rule_count, selector_count, span_count;
};

#endif
