/* Reads spans of time, as in "09:00-12:30,14:00-02:00", "9h-12h30" and "9am to 5pm". */
#include "hours/parser.h"

#define HOUR 60
#define NOON (12 * HOUR)

typedef enum {
    MERIDIEM_AM,
    MERIDIEM_PM,
    MERIDIEM_NONE
} Meridiem;

typedef struct {
    int minutes; /* since midnight, with "pm" counted in */
    Meridiem meridiem;
    bool has_one_digit; /* as "5" and "5:30" have, but not "05:30" */
} Time;

static bool is_clock(TokenKind kind)
{
    return kind == TOKEN_CLOCK || kind == TOKEN_DOTTED_CLOCK;
}

bool tokens_have_24_hour_clock(const Token *tokens)
{
    for (const Token *token = tokens; token->kind != TOKEN_END; token++)
        if (is_clock(token->kind) && (token->value >= NOON + HOUR || token->value < HOUR))
            return true;
    return false;
}

bool parser_is_at_times(const Parser *parser, int ahead)
{
    TokenKind kind = parser_peek(parser, ahead);
    return is_clock(kind) || (kind == TOKEN_NUMBER && !parser_is_at_date(parser, ahead));
}

/* Reads "9", "930", "0930", or "9 : 30". */
static bool parse_number_as_time(Parser *parser, Time *time)
{
    Token number = *parser->next++;
    int hour = number.value, minute = 0;
    if (number.digits > 2) {
        hour = number.value / 100;
        minute = number.value % 100;
    } else if (parser_peek(parser, 0) == TOKEN_COLON && parser_peek(parser, 1) == TOKEN_NUMBER &&
               parser->next[1].digits == 2) {
        minute = parser->next[1].value;
        parser->next += 2;
    }
    time->minutes = HOUR * hour + minute;
    return hour <= 24 && minute < HOUR;
}

static bool parse_digits(Parser *parser, Time *time)
{
    Token token = *parser->next;
    *time = (Time){token.value, MERIDIEM_NONE, token.digits % 2 == 1};
    if (token.kind == TOKEN_NUMBER)
        return parse_number_as_time(parser, time);
    if (parser_accept(parser, TOKEN_24_HOURS)) {
        time->minutes = MINUTES_PER_DAY;
        return true;
    }
    /* "01.04" and "30.10" are likely to be dates. */
    if (parser_accept(parser, TOKEN_DOTTED_CLOCK))
        return token.value <= MINUTES_PER_DAY && (token.value % 5 == 0 || token.value % HOUR > 12);
    return parser_accept(parser, TOKEN_CLOCK);
}

static bool parse_time(Parser *parser, Time *time)
{
    if (!parse_digits(parser, time))
        return false;
    parser_accept(parser, TOKEN_HOUR_UNIT);
    if (parser->next->kind != TOKEN_MERIDIEM)
        return true;
    time->meridiem = parser->next++->value ? MERIDIEM_PM : MERIDIEM_AM;
    if (time->minutes >= NOON + HOUR)
        return time->meridiem == MERIDIEM_PM && time->minutes < MINUTES_PER_DAY;
    time->minutes = time->minutes % NOON + (time->meridiem == MERIDIEM_PM ? NOON : 0);
    return true;
}

/* Could the span as well mean other hours, on a clock of twelve? */
static bool is_ambiguous(const Parser *parser, Time open, Time close)
{
    /* Those who write "12am-11pm" often mean noon. */
    if (open.meridiem == MERIDIEM_AM && open.minutes < HOUR && close.meridiem == MERIDIEM_PM)
        return close.minutes < MINUTES_PER_DAY - 1;
    if (open.meridiem != MERIDIEM_NONE)
        return close.meridiem == MERIDIEM_NONE && close.minutes >= HOUR && close.minutes < NOON;

    /* "9-5pm" and "8-11am" are clear, but "7-9pm" and "10-2am" are not. */
    if (close.meridiem == MERIDIEM_PM)
        return open.minutes + NOON < close.minutes;
    if (close.meridiem == MERIDIEM_AM)
        return open.minutes >= close.minutes && open.minutes < NOON + HOUR;

    /* "9-5" and "2:00-6:00" are clear only if other times show which clock is meant. */
    if (parser->has_24_hour_clock || open.minutes < HOUR || close.minutes < HOUR)
        return false;
    if (close.minutes <= open.minutes)
        return close.has_one_digit && open.minutes < NOON + HOUR;
    return open.has_one_digit && open.minutes < 6 * HOUR && close.minutes < NOON;
}

static bool parse_span(Parser *parser, TimeSpan *span)
{
    Time open, close;
    if (!parse_time(parser, &open) || !parser_accept(parser, TOKEN_DASH) ||
        !parse_time(parser, &close) || is_ambiguous(parser, open, close))
        return false;
    *span = (TimeSpan){open.minutes, close.minutes};
    if (span->close <= span->open)
        span->close += MINUTES_PER_DAY;
    return span->open < MINUTES_PER_DAY && span->close <= 2 * MINUTES_PER_DAY;
}

bool parse_times(Parser *parser)
{
    OpeningHours *hours = parser->hours;
    int earliest = 0;
    for (;;) {
        TimeSpan span;
        if (!parse_span(parser, &span) || span.open < earliest)
            return false;
        hours->spans[hours->span_count++] = span;
        parser->rule->span_count++;

        /* Another sign than a comma, or none, is taken for one if the times rise. */
        TokenKind sign = parser->next->kind;
        bool has_sign = sign == TOKEN_COMMA || sign == TOKEN_SLASH || sign == TOKEN_PLUS;
        if (!parser_is_at_times(parser, has_sign))
            return true;
        parser->next += has_sign;
        earliest = sign == TOKEN_COMMA ? 0 : span.close;
    }
}
