/* Splits opening hours into tokens, in whichever language they are written. */
#ifndef ORIENTEERING_HOURS_TOKENS_H
#define ORIENTEERING_HOURS_TOKENS_H

#include "hours/letters.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_CLOCK,        /* 9:30 or 9h30; the value is in minutes */
    TOKEN_DOTTED_CLOCK, /* 9.30, which could also be a date */
    TOKEN_DASH,         /* also "to" */
    TOKEN_COMMA,        /* also "and" */
    TOKEN_SEMICOLON,
    TOKEN_FALLBACK,
    TOKEN_COLON,
    TOKEN_PLUS,
    TOKEN_SLASH,
    TOKEN_LEFT_BRACKET,
    TOKEN_RIGHT_BRACKET,
    TOKEN_COMMENT,
    TOKEN_WEEKDAY,     /* the value 0 is Monday */
    TOKEN_WEEKDAY_SET, /* "daily" or "weekends"; the value has a bit for each day */
    TOKEN_MONTH,       /* the value 0 is January */
    TOKEN_HOLIDAY,
    TOKEN_EASTER,
    TOKEN_WEEK,
    TOKEN_DAYS, /* the unit of an offset */
    TOKEN_OPEN,
    TOKEN_CLOSED,
    TOKEN_ALWAYS,    /* 24/7 */
    TOKEN_24_HOURS,  /* 24h: the whole day, or its end */
    TOKEN_MERIDIEM,  /* the value 0 is am, and 1 is pm */
    TOKEN_HOUR_UNIT, /* "h" or "Uhr" after a time */
    TOKEN_FILLER     /* a word that adds nothing, such as "from"; it is left out */
} TokenKind;

typedef struct {
    TokenKind kind;
    int value;
    int digits; /* with which a number or an hour is written */
} Token;

/*
 * Writes the tokens of a folded text, and a TOKEN_END. Both arrays have room for one token more
 * than the text has characters. Returns false if the text is in no language that is known, or if it
 * fits two that give it different meanings.
 */
bool tokens_read(const Character *text, Token *tokens, Token *scratch);

#endif
