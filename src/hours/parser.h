/*
 * What the parts of the parser share. Each parse function returns false if the text is wrong or not
 * definite at that place, and then the whole text is refused.
 */
#ifndef ORIENTEERING_HOURS_PARSER_H
#define ORIENTEERING_HOURS_PARSER_H

#include "hours/rules.h"
#include "hours/tokens.h"

typedef struct {
    const Token *next;
    OpeningHours *hours;
    Rule *rule;             /* the one that is being read */
    bool has_24_hour_clock; /* some time of the text, such as 18:00, shows that it uses one */
} Parser;

/* The kind of the token that lies `ahead` after the next. */
static inline TokenKind parser_peek(const Parser *parser, int ahead)
{
    const Token *token = parser->next;
    while (ahead-- > 0 && token->kind != TOKEN_END)
        token++;
    return token->kind;
}

static inline bool parser_accept(Parser *parser, TokenKind kind)
{
    bool is_next = parser->next->kind == kind;
    parser->next += is_next;
    return is_next;
}

static inline bool parser_accept_number(Parser *parser, int least, int most, int *number)
{
    *number = parser->next->value;
    return *number >= least && *number <= most && parser_accept(parser, TOKEN_NUMBER);
}

/* There is room, since each selector uses up a token. */
static inline void parser_add_selector(Parser *parser, Selector selector)
{
    parser->hours->selectors[parser->hours->selector_count++] = selector;
    parser->rule->selector_count++;
    parser->rule->groups |= selector.group;
}

/* parse_dates.c */
bool parser_is_at_years(const Parser *parser);
bool parser_is_at_date(const Parser *parser, int ahead);
bool parse_years(Parser *parser);
bool parse_dates(Parser *parser);
bool parse_weeks(Parser *parser);

/* parse_weekdays.c */
bool parser_is_at_weekdays(const Parser *parser, int ahead);
bool parse_weekdays(Parser *parser);
bool parse_nth(Parser *parser, int *nth);
bool parse_offset(Parser *parser, int *offset); /* 0 if there is none */

/* parse_times.c */
bool tokens_have_24_hour_clock(const Token *tokens);
bool parser_is_at_times(const Parser *parser, int ahead);
bool parse_times(Parser *parser);

#endif
