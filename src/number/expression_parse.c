/* Recursive descent into a list of nodes. Whatever is a polynomial is multiplied out at once. */
#include <ctype.h>

#include "number/expression.h"
#include "number/memory.h"
#include "number/parse.h"

enum { MOST_NODES = 2000, MOST_FOLDED_DEGREE = 1000, MOST_FOLDED_SIZE = 1 << 22 };

typedef struct {
    expression *made;
    slong capacity;
    const char *next;
    slong depth;
    const limits *bounds;
    kn_error *error;
} parser;

/* A function is top/bottom, of which either may be missing. */
#define NO_NODE NODE_POLYNOMIAL
static const struct {
    const char *name;
    node_kind top;
    node_kind bottom;
} functions[] = {
    {"exp", NODE_EXP, NO_NODE},     {"log", NODE_LOG, NO_NODE},   {"ln", NODE_LOG, NO_NODE},
    {"sqrt", NODE_POWER, NO_NODE},  {"abs", NODE_ABS, NO_NODE},   {"atan", NODE_ATAN, NO_NODE},
    {"sin", NODE_SIN, NO_NODE},     {"cos", NODE_COS, NO_NODE},   {"tan", NODE_SIN, NODE_COS},
    {"cot", NODE_COS, NODE_SIN},    {"sec", NO_NODE, NODE_COS},   {"csc", NO_NODE, NODE_SIN},
    {"sinh", NODE_SINH, NO_NODE},   {"cosh", NODE_COSH, NO_NODE}, {"tanh", NODE_SINH, NODE_COSH},
    {"coth", NODE_COSH, NODE_SINH}, {"sech", NO_NODE, NODE_COSH}, {"csch", NO_NODE, NODE_SINH},
};

static slong last(const parser *p) {
    return p->made->count - 1;
}

static expression_node *push(parser *p, node_kind kind, slong left, slong right) {
    expression *made = p->made;
    made->nodes = reserve(made->nodes, &p->capacity, made->count + 1, sizeof *made->nodes);
    expression_node *node = made->nodes + made->count++;
    *node = (expression_node){.kind = kind, .left = left, .right = right};
    fmpq_poly_init(node->polynomial);
    fmpq_init(node->exponent);
    return node;
}

static void pop(expression *made) {
    made->count--;
    fmpq_poly_clear(made->nodes[made->count].polynomial);
    fmpq_clear(made->nodes[made->count].exponent);
}

static slong push_integer(parser *p, slong value) {
    fmpq_poly_set_si(push(p, NODE_POLYNOMIAL, 0, 0)->polynomial, value);
    return last(p);
}

/* The length that a node of polynomial operands has as a polynomial, or 0 if it is none. */
static slong folded_length(const expression_node *node, const fmpq_poly_t a, const fmpq_poly_t b) {
    slong degree = FLINT_MAX(fmpq_poly_degree(a), 0);
    slong other = FLINT_MAX(fmpq_poly_degree(b), 0);
    if (node->kind == NODE_ADD || node->kind == NODE_SUB || node->kind == NODE_MUL) {
        return (node->kind == NODE_MUL ? degree + other : FLINT_MAX(degree, other)) + 1;
    }
    if (other == 0) {
        return degree + 1;
    }
    bool natural = node->kind == NODE_POWER && fmpz_is_one(fmpq_denref(node->exponent)) &&
                   fmpq_sgn(node->exponent) >= 0 &&
                   fmpz_cmp_si(fmpq_numref(node->exponent), MOST_FOLDED_DEGREE) <= 0;
    return natural ? degree * fmpz_get_si(fmpq_numref(node->exponent)) + 1 : 0;
}

/* Makes one polynomial of the last node and its operands, if they stand right before it. */
static void fold(parser *p) {
    expression_node *nodes = p->made->nodes;
    const expression_node *node = nodes + last(p);
    slong first = FLINT_MIN(node->left, node->right);
    const expression_node *a = nodes + node->left;
    const expression_node *b = nodes + node->right;
    if (a->kind != NODE_POLYNOMIAL || b->kind != NODE_POLYNOMIAL ||
        last(p) - first != (a == b ? 1 : 2)) {
        return;
    }
    slong length = folded_length(node, a->polynomial, b->polynomial);
    slong bits = polynomial_bits(a->polynomial) + polynomial_bits(b->polynomial);
    fmpq_poly_t folded;
    fmpq_poly_init(folded);
    if (length > 0 && length <= MOST_FOLDED_DEGREE + 1 && length * bits <= MOST_FOLDED_SIZE &&
        node_exact_series(folded, node, a->polynomial, b->polynomial, length)) {
        while (p->made->count > first) {
            pop(p->made);
        }
        fmpq_poly_swap(push(p, NODE_POLYNOMIAL, 0, 0)->polynomial, folded);
    }
    fmpq_poly_clear(folded);
}

static void apply(parser *p, node_kind kind, slong left, slong right) {
    (void)push(p, kind, left, right);
    fold(p);
}

static char peek(parser *p) {
    while (isspace((unsigned char)*p->next)) {
        p->next++;
    }
    return *p->next;
}

static bool take(parser *p, char wanted) {
    bool found = peek(p) == wanted;
    p->next += found;
    return found;
}

static kn_status expected(parser *p, const char *what) {
    if (peek(p) == '\0') {
        return FAIL(p->error, KN_INVALID, "expected %s, but the text ends", what);
    }
    return FAIL(p->error, KN_INVALID, "expected %s, but found '%s'", what,
                excerpt_of(p->next, strlen(p->next)).text);
}

static kn_status parse_sum(parser *p);
static kn_status parse_signed(parser *p);

static kn_status parse_literal(parser *p) {
    const char *end = p->next;
    bool hex = end[0] == '0' && (end[1] == 'x' || end[1] == 'X') && isxdigit((unsigned char)end[2]);
    end += hex ? 2 + strspn(end + 2, "0123456789abcdefABCDEF.") : strspn(end, "0123456789.");
    if (tolower((unsigned char)*end) == (hex ? 'p' : 'e')) {
        const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
        end = isdigit((unsigned char)*digits) ? digits + strspn(digits, "0123456789") : end;
    }
    fmpq_t value;
    fmpq_init(value);
    kn_status status = parse_number(value, p->next, (size_t)(end - p->next), p->bounds, p->error);
    if (status == KN_OK) {
        fmpq_poly_set_fmpq(push(p, NODE_POLYNOMIAL, 0, 0)->polynomial, value);
        p->next = end;
    }
    fmpq_clear(value);
    return status;
}

static kn_status parse_bracket(parser *p) {
    TRY(take(p, '(') ? parse_sum(p) : expected(p, "'('"));
    return take(p, ')') ? KN_OK : expected(p, "an operator or ')'");
}

static void apply_function(parser *p, node_kind top, node_kind bottom) {
    slong argument = last(p);
    if (bottom == NO_NODE) {
        fmpq_set_si(push(p, top, argument, argument)->exponent, 1, 2);
        fold(p);
        return;
    }
    if (top == NO_NODE) {
        (void)push_integer(p, 1);
    } else {
        (void)push(p, top, argument, argument);
    }
    (void)push(p, bottom, argument, argument);
    (void)push(p, NODE_DIV, argument + 1, argument + 2);
}

static bool take_word(parser *p, size_t length, const char *word) {
    bool found = strlen(word) == length && memcmp(p->next, word, length) == 0;
    p->next += found ? length : 0;
    return found;
}

static kn_status parse_name(parser *p) {
    size_t length = 0;
    while (isalnum((unsigned char)p->next[length]) || p->next[length] == '_') {
        length++;
    }
    for (slong f = 0; f < LENGTH_OF(functions); f++) {
        if (take_word(p, length, functions[f].name)) {
            TRY(parse_bracket(p));
            apply_function(p, functions[f].top, functions[f].bottom);
            return KN_OK;
        }
    }
    if (take_word(p, length, "x")) {
        fmpq_poly_set_coeff_si(push(p, NODE_POLYNOMIAL, 0, 0)->polynomial, 1, 1);
    } else if (take_word(p, length, "pi")) {
        (void)push(p, NODE_PI, 0, 0);
    } else if (take_word(p, length, "e")) {
        slong one = push_integer(p, 1);
        apply(p, NODE_EXP, one, one);
    } else {
        return FAIL(p->error, KN_INVALID,
                    "unknown name '%s'; there are x, pi, e, exp, log, sqrt, abs, atan, and the "
                    "trigonometric and hyperbolic functions",
                    excerpt_of(p->next, length).text);
    }
    return KN_OK;
}

static kn_status parse_operand(parser *p) {
    unsigned char first = (unsigned char)peek(p);
    if (isdigit(first) || first == '.') {
        return parse_literal(p);
    }
    if (isalpha(first)) {
        return parse_name(p);
    }
    return first == '(' ? parse_bracket(p) : expected(p, "a number, x, a function or '('");
}

static bool is_rational(const expression_node *node) {
    return node->kind == NODE_POLYNOMIAL && fmpq_poly_degree(node->polynomial) <= 0;
}

/* The last node is the exponent. Unless it is rational, a^b = exp(b log a). */
static kn_status apply_power(parser *p, slong base) {
    slong exponent = last(p);
    const expression_node *nodes = p->made->nodes;
    if (!is_rational(nodes + exponent)) {
        if (nodes[base].kind == NODE_EXP) {
            (void)push(p, NODE_MUL, exponent, nodes[base].left);
        } else {
            (void)push(p, NODE_LOG, base, base);
            (void)push(p, NODE_MUL, exponent, last(p));
        }
        (void)push(p, NODE_EXP, last(p), last(p));
        return KN_OK;
    }
    fmpq_t value;
    fmpq_init(value);
    fmpq_poly_get_coeff_fmpq(value, nodes[exponent].polynomial, 0);
    double size = ceil(fabs(round_binary(value, FORMAT_F64)));
    pop(p->made);
    fmpq_swap(push(p, NODE_POWER, base, base)->exponent, value);
    fmpq_clear(value);
    TRY(limit_check(p->bounds, LIMIT_EXPONENT, size < 1e18 ? (slong)size : WORD_MAX,
                    "the size of the exponent", p->error));
    fold(p);
    return KN_OK;
}

static kn_status parse_power(parser *p) {
    TRY(parse_operand(p));
    bool stars = peek(p) == '*' && p->next[1] == '*';
    p->next += stars ? 2 : 0;
    if (!stars && !take(p, '^')) {
        return KN_OK;
    }
    slong base = last(p);
    TRY(parse_signed(p));
    return apply_power(p, base);
}

/* Every cycle of the grammar passes here. */
static kn_status parse_signed(parser *p) {
    TRY(limit_check(p->bounds, LIMIT_NESTING, p->depth, "the nesting", p->error));
    if (p->made->count > MOST_NODES || p->depth > MOST_NODES) {
        return FAIL(p->error, KN_LIMIT, "an expression may have %d operations", MOST_NODES);
    }
    p->depth++;
    bool minus = take(p, '-');
    TRY(minus || take(p, '+') ? parse_signed(p) : parse_power(p));
    p->depth--;
    if (minus) {
        slong operand = last(p);
        apply(p, NODE_MUL, operand, push_integer(p, -1));
    }
    return KN_OK;
}

static kn_status parse_product(parser *p) {
    TRY(parse_signed(p));
    while (peek(p) == '*' || peek(p) == '/') {
        node_kind kind = *p->next++ == '*' ? NODE_MUL : NODE_DIV;
        slong left = last(p);
        TRY(parse_signed(p));
        const expression_node *right = p->made->nodes + last(p);
        if (kind == NODE_DIV && is_rational(right) && fmpq_poly_is_zero(right->polynomial)) {
            return FAIL(p->error, KN_INVALID, "division by zero");
        }
        apply(p, kind, left, last(p));
    }
    return KN_OK;
}

static kn_status parse_sum(parser *p) {
    TRY(parse_product(p));
    while (peek(p) == '+' || peek(p) == '-') {
        node_kind kind = *p->next++ == '+' ? NODE_ADD : NODE_SUB;
        slong left = last(p);
        TRY(parse_product(p));
        apply(p, kind, left, last(p));
    }
    return KN_OK;
}

kn_status expression_parse(expression **result, const char *source, const limits *bounds,
                           kn_error *error) {
    parser p = {allocate(1, sizeof(expression)), 0, source, 0, bounds, error};
    p.made->source = string_copy(source);
    kn_status status = parse_sum(&p);
    if (status == KN_OK && peek(&p) != '\0') {
        status = expected(&p, "an operator, such as *");
    }
    if (status != KN_OK) {
        expression_free(p.made);
        *result = NULL;
        return FAIL_AT(error, status, "'%s', character %ld",
                       excerpt_of(source, strlen(source)).text, (slong)(p.next - source) + 1);
    }
    *result = p.made;
    return KN_OK;
}

expression *expression_copy(const expression *source) {
    parser p = {.made = allocate(1, sizeof(expression))};
    p.made->source = string_copy(source->source);
    for (slong i = 0; i < source->count; i++) {
        const expression_node *node = source->nodes + i;
        expression_node *copy = push(&p, node->kind, node->left, node->right);
        fmpq_poly_set(copy->polynomial, node->polynomial);
        fmpq_set(copy->exponent, node->exponent);
    }
    return p.made;
}

void expression_free(expression *self) {
    if (self == NULL) {
        return;
    }
    while (self->count > 0) {
        pop(self);
    }
    flint_free(self->nodes);
    flint_free(self->source);
    flint_free(self);
}
