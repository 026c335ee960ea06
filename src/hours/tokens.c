/*
 * A short name can mean different days: "Di" is Tuesday in German and Sunday in French. So a text
 * is read in one language at a time, with English for the words that this language lacks. The
 * language that needs the fewest English names of days and months wins. If several do, they must
 * agree.
 */
#include <limits.h>

#include "hours/languages.h"

#define MAX_DIGITS 4
#define UNREADABLE INT_MAX

static const struct {
    Character character;
    TokenKind kind;
} SIGNS[] = {
    {' ', TOKEN_FILLER},       {'|', TOKEN_FILLER},        {'-', TOKEN_DASH},  {',', TOKEN_COMMA},
    {'&', TOKEN_COMMA},        {';', TOKEN_SEMICOLON},     {':', TOKEN_COLON}, {'+', TOKEN_PLUS},
    {'[', TOKEN_LEFT_BRACKET}, {']', TOKEN_RIGHT_BRACKET}, {'/', TOKEN_SLASH},
};

static Word match_comment(const Character *text)
{
    for (int length = 1; text[length]; length++)
        if (text[length] == '"')
            return (Word){{.kind = TOKEN_COMMENT}, length + 1};
    return (Word){0};
}

static Word match_sign(const Character *text)
{
    if (text[0] == '"')
        return match_comment(text);
    if (text[0] == '|' && text[1] == '|')
        return (Word){{.kind = TOKEN_FALLBACK}, 2};
    if (text[0] == '-' && text[1] == '-')
        return (Word){{.kind = TOKEN_DASH}, 2};
    if (text[0] == '.' && !letters_is_digit(text[1]))
        return (Word){{.kind = TOKEN_FILLER}, 1};
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS; i++)
        if (text[0] == SIGNS[i].character)
            return (Word){{.kind = SIGNS[i].kind}, 1};
    return (Word){0};
}

static Word match_digits(const Character *text)
{
    Word number = {{.kind = TOKEN_NUMBER}, 0};
    for (; letters_is_digit(text[number.length]); number.length++) {
        if (number.length == MAX_DIGITS)
            return (Word){0};
        number.token.value = 10 * number.token.value + (int)(text[number.length] - '0');
    }
    number.token.digits = number.length;
    return number;
}

/* Without this, "Dec 25th" would hold a Thursday. */
static bool begins_with_ordinal_suffix(const Character *text)
{
    for (const char *suffix = "stndrdth"; *suffix; suffix += 2)
        if (text[0] == (Character)suffix[0] && text[1] == (Character)suffix[1])
            return !letters_is_alphabetic(text[2]);
    return false;
}

/* A number, or a time of day with its minutes. */
static Word match_number(const Character *text)
{
    Word number = match_digits(text);
    const Character *rest = text + number.length;
    if (number.length == 0 || number.length > 2)
        return number;
    if (begins_with_ordinal_suffix(rest))
        return (Word){{TOKEN_NUMBER, number.token.value, 2}, number.length + 2};
    if (*rest != ':' && *rest != '.' && *rest != 'h' && *rest != 'u' && *rest != U'時')
        return number;

    Word minutes = match_digits(rest + 1);
    if (minutes.length != 2 || minutes.token.value >= 60)
        return minutes.length == 0 ? number : (Word){0};
    Word clock = {{*rest == '.' ? TOKEN_DOTTED_CLOCK : TOKEN_CLOCK,
                   60 * number.token.value + minutes.token.value, number.length},
                  number.length + 3};
    rest = text + clock.length;
    if (clock.token.kind == TOKEN_DOTTED_CLOCK && *rest == '.')
        return (Word){0}; /* "1.10." is a date. */
    bool has_seconds = rest[0] == ':' && rest[1] == '0' && rest[2] == '0';
    clock.length += has_seconds ? 3 : *rest == U'分';
    return clock;
}

static Word longer(Word first, Word second)
{
    return second.length > first.length ? second : first;
}

/* Returns how many names of days and months were not the language's own, or UNREADABLE. */
static int read_in(const Language *language, const Character *text, Token *tokens)
{
    const Language *english = language_at(0);
    int borrowed = 0;
    bool has_initial = false;
    while (*text) {
        Word word = match_sign(text);
        if (word.length == 0) {
            Word own = longer(match_number(text), language_match(language, text));
            word = language == english ? own : longer(own, language_match(english, text));
            bool is_name = word.token.kind == TOKEN_WEEKDAY || word.token.kind == TOKEN_MONTH;
            borrowed += is_name && word.length > own.length;
            has_initial |= is_name && word.length == 1 && letters_is_alphabetic(*text);
        }
        if (word.length == 0)
            return UNREADABLE;
        if (word.token.kind != TOKEN_FILLER)
            *tokens++ = word.token;
        bool is_abbreviated = letters_is_alphabetic(*text) && text[word.length] == '.';
        text += word.length + is_abbreviated;
    }
    *tokens = (Token){.kind = TOKEN_END};

    /* The "S" of "Mo-S" is not the Spanish Saturday. */
    return has_initial && borrowed > 0 ? UNREADABLE : borrowed;
}

static bool are_equal(const Token *first, const Token *second)
{
    for (; first->kind == second->kind && first->value == second->value; first++, second++)
        if (first->kind == TOKEN_END)
            return true;
    return false;
}

bool tokens_read(const Character *text, Token *tokens, Token *scratch)
{
    if (read_in(language_at(0), text, tokens) != UNREADABLE)
        return true;

    int fewest = UNREADABLE;
    bool is_definite = false;
    for (int i = 1; language_at(i); i++) {
        int borrowed = read_in(language_at(i), text, scratch);
        if (borrowed < fewest) {
            fewest = read_in(language_at(i), text, tokens);
            is_definite = true;
        } else if (borrowed == fewest && is_definite) {
            is_definite = are_equal(tokens, scratch);
        }
    }
    return is_definite;
}
