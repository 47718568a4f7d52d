/*
 * The effect-aware table and its controller, exported by Pullwise 0.3.0. C99 or C++.
 *
 *     pullwise_t state;
 *     pullwise_start(&state, seed);
 *     once in each slot:
 *         if (pullwise_pulls(&state) && ask_sensor(&reading)) pullwise_update(&state, reading);
 *
 * It sends at most 14 queries in each 72 slots, and allocates nothing.
 */
#ifndef PULLWISE_TABLE_H
#define PULLWISE_TABLE_H

#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define PULLWISE_FLASH PROGMEM
#define PULLWISE_READ(to, from) memcpy_P(&(to), &(from), sizeof(to))
#else
#define PULLWISE_FLASH
#define PULLWISE_READ(to, from) ((to) = (from))
#endif
#define PULLWISE_LEVELS 4
#define PULLWISE_MAX_AGE 50
#define PULLWISE_WINDOW_SLOTS 72UL
#define PULLWISE_WINDOW_QUERIES 14UL
#define PULLWISE_DELAY_SLOTS 0UL

/* The last row also serves every greater age. */
#define PULLWISE_ROWS 7

static const double pullwise_chances[] PULLWISE_FLASH = { 0.0, 1.0, 0.2912058118650118 };

/* [age - 1][level], as an index into pullwise_chances: 0 is silent and 1 pulls. */
static const unsigned char pullwise_table[PULLWISE_ROWS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 0, 1, 1, 0 },
    { 2, 1, 1, 0 },
    { 1, 1, 1, 1 },
};

/*
 * Decides one slot by the table alone, which counts no queries.
 *   age    1 after a slot in which an update arrived, and one more after any other
 *   level  that of the last update, from 0 to PULLWISE_LEVELS - 1
 *   coin   a fresh random number from [0, 1)
 */
static inline int should_pull(unsigned long age, unsigned level, double coin) {
    unsigned long row = age < 1 ? 0 : age > PULLWISE_ROWS ? PULLWISE_ROWS - 1 : age - 1;
    unsigned column = level < PULLWISE_LEVELS ? level : PULLWISE_LEVELS - 1;
    unsigned char cell;
    double chance;
    PULLWISE_READ(cell, pullwise_table[row][column]);
    PULLWISE_READ(chance, pullwise_chances[cell]);
    return coin < chance;
}

/* The readings that part the levels, in the sensor's own units. */
static const double pullwise_edges[PULLWISE_LEVELS - 1] PULLWISE_FLASH = { 17.925, 19.85, 21.775 };

/* A reading on an edge belongs to the level above it. */
static inline unsigned pullwise_level(double reading) {
    unsigned level = 0;
    for (; level < PULLWISE_LEVELS - 1; level++) {
        double edge;
        PULLWISE_READ(edge, pullwise_edges[level]);
        if (!(reading >= edge)) break;
    }
    return level;
}
typedef struct {
    uint32_t random;
    uint32_t slots_left;
    uint32_t queries_left;
    uint32_t age;
    uint32_t since_query;
    uint8_t unanswered;
    uint8_t level;
    uint8_t rung;
} pullwise_t;

static inline void pullwise_start(pullwise_t *state, uint32_t seed) {
    state->random = seed;
    state->slots_left = state->queries_left = state->age = state->since_query = 0;
    state->unanswered = state->level = state->rung = 0;
}

/* Each rung is a way to spend, from the thriftiest up. Each state holds the first rung at which it pulls. */
#define PULLWISE_RUNGS 39

/* It always keeps enough queries to go on at this rate until the window ends. */
#define PULLWISE_RESERVED_RATE (0.85f * (float) PULLWISE_WINDOW_QUERIES / (float) PULLWISE_WINDOW_SLOTS)

static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.024875622f, 0.037785206f, 0.050888438f, 0.05403016f, 0.05874385f, 0.063572265f, 0.066982865f, 0.07178537f, 0.07754328f, 0.0826795f, 0.08854634f, 0.09341369f, 0.09900742f, 0.10990178f, 0.1205601f, 0.1335327f, 0.14042008f, 0.1496779f, 0.15842392f, 0.17034774f, 0.18951818f, 0.20597605f, 0.22399953f, 0.23623314f, 0.26083118f, 0.27440923f, 0.28985548f, 0.31108323f, 0.33077207f, 0.3562256f, 0.38116303f, 0.41315442f, 0.45375818f, 0.50078857f, 0.5555556f, 0.6296154f, 0.7356125f, 0.8577099f, 1.0f };

/* From each level, a rung sends so many queries beyond its rate, half of them within so many slots. */
static const float pullwise_extra[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { -2.526482E-16f, -2.3410672E-16f, -2.0897858E-16f, 5.287331E-16f },
    { 0.31694207f, -0.2561169f, -0.22092097f, 0.22900617f },
    { 0.14456138f, -0.074255966f, -0.08818572f, 0.004270283f },
    { 0.13015908f, -0.049233034f, -0.0664403f, -0.023011103f },
    { 0.09202313f, 0.014158445f, -0.009575887f, -0.080838434f },
    { 0.060325887f, 0.042838324f, 0.07984616f, -0.123317875f },
    { 0.06622892f, 0.046512496f, 0.083152704f, -0.13215111f },
    { 0.06533563f, 0.11251847f, 0.06829117f, -0.16793124f },
    { 0.021621536f, 0.0860639f, 0.05847633f, -0.11186412f },
    { 0.025703402f, 0.093871f, 0.06148964f, -0.12212425f },
    { 0.03069649f, 0.10319081f, 0.06485206f, -0.13432889f },
    { -0.07537421f, 0.12340287f, 0.11523365f, -0.08227561f },
    { -0.07387315f, 0.04307734f, 0.15156913f, -0.049049214f },
    { -0.090372704f, 0.15261102f, 0.13902652f, -0.10023636f },
    { -0.10068464f, 0.17316245f, 0.15525994f, -0.11276041f },
    { -0.113922276f, 0.19999032f, 0.17598437f, -0.12901925f },
    { 0.028227558f, 0.17238258f, 0.23856273f, -0.2549944f },
    { -0.13148247f, 0.23619811f, 0.20333168f, -0.1508596f },
    { 0.037007313f, 0.20909429f, 0.27549112f, -0.30195296f },
    { -0.15576193f, 0.2871529f, 0.24096794f, -0.18148212f },
    { -0.1990402f, 0.11008722f, 0.35209644f, -0.08565266f },
    { 0.18790469f, 0.3801078f, 0.12851416f, -0.4831873f },
    { -0.26666233f, 0.14214318f, 0.45318115f, -0.09869856f },
    { -0.24690525f, 0.48402515f, 0.38148266f, -0.29942194f },
    { -0.1515386f, 0.26955745f, 0.21124221f, -0.17971216f },
    { -0.38862056f, 0.19310977f, 0.6305729f, -0.11512301f },
    { 0.30942068f, 0.24411985f, 0.32871303f, -0.5854825f },
    { 0.38361552f, 0.7614029f, 0.20416436f, -0.93950546f },
    { -0.22047947f, 0.40350816f, 0.3044923f, -0.26652887f },
    { -0.6529916f, 0.27984813f, 1.0036752f, -0.12917562f },
    { 0.4365252f, 0.38042375f, 0.52728146f, -0.8772008f },
    { -0.5204976f, -0.17702499f, 0.7252596f, 0.18964475f },
    { -0.37379107f, 0.70497644f, 0.51053226f, -0.46198758f },
    { 1.6199244f, 0.935332f, -0.35440204f, -1.8392254f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
    { -1.3214946f, -0.4100841f, 1.6695995f, 0.5414223f },
    { -0.8754512f, 1.6938825f, 1.1756899f, -1.1066364f },
    { 4.1400657f, 2.36255f, -1.0146298f, -4.626414f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
};
static const float pullwise_halfway[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 57.175774f, 52.979725f, 47.293083f, 2.125507E-14f },
    { 32.229725f, 34.230278f, 32.82969f, 35.435703f },
    { 27.320383f, 22.712484f, 26.973143f, 6.4902434f },
    { 27.154001f, 19.821888f, 26.749767f, 86.27374f },
    { 30.833212f, 177.69182f, 0.16301088f, 31.527336f },
    { 44.26622f, 31.43411f, 16.225983f, 25.968557f },
    { 43.85202f, 30.797226f, 15.171361f, 25.15021f },
    { 96.30822f, 21.900509f, 13.292142f, 24.51443f },
    { 0.27883184f, 19.45418f, 13.21819f, 22.022593f },
    { 0.31087998f, 18.625946f, 12.200815f, 21.2153f },
    { 0.34667146f, 17.812155f, 11.194359f, 20.417425f },
    { 13.236567f, 14.304055f, 13.357132f, 14.44853f },
    { 15.826117f, 14.201037f, 12.522556f, 10.507994f },
    { 11.49639f, 12.665404f, 11.538007f, 12.751155f },
    { 10.655597f, 11.880759f, 10.652459f, 11.933593f },
    { 9.836592f, 11.121415f, 9.786449f, 11.140136f },
    { 0.20102224f, 15.536859f, 7.45655f, 13.806721f },
    { 9.041095f, 10.388774f, 8.9432f, 10.373519f },
    { 0.23359676f, 14.94611f, 6.6261916f, 12.965599f },
    { 8.270877f, 9.68401f, 8.126458f, 9.636606f },
    { 11.636788f, 10.502689f, 7.248205f, 5.007641f },
    { 0.91226476f, 11.8342905f, 4.0011644f, 14.396747f },
    { 11.111145f, 10.084149f, 6.463111f, 4.1125197f },
    { 6.8143487f, 8.361912f, 6.5904107f, 8.263759f },
    { 6.6651587f, 8.098107f, 6.346187f, 7.904324f },
    { 10.701672f, 9.7983465f, 5.7217584f, 3.1702096f },
    { 72.59713f, 57.27607f, 3.4689043f, 11.311431f },
    { 1.2331604f, 10.354694f, 2.7765322f, 12.872053f },
    { 6.0150867f, 7.4941173f, 5.655154f, 7.2713995f },
    { 10.513813f, 9.857359f, 5.035246f, 2.0798557f },
    { 126.44284f, 110.19263f, 3.0235326f, 10.077511f },
    { 18.238083f, 6.2029037f, 5.0930753f, 0.45901662f },
    { 5.406075f, 6.92529f, 5.0151806f, 6.681646f },
    { 29.578499f, 17.0784f, 0.7076879f, 15.831751f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
    { 17.843596f, 5.5371966f, 4.507746f, 0.8599254f },
    { 4.86208f, 6.406817f, 4.4468436f, 6.146036f },
    { 29.095943f, 16.603752f, 1.1829523f, 15.311427f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
};

/* [step of age][level], while no query is unanswered. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 37, 36, 35, 38 },
    { 33, 32, 29, 34 },
    { 30, 27, 25, 31 },
    { 26, 23, 22, 28 },
    { 24, 21, 20, 24 },
    { 21, 19, 18, 22 },
    { 20, 17, 16, 20 },
    { 18, 15, 15, 19 },
    { 16, 14, 14, 17 },
    { 15, 13, 13, 15 },
    { 14, 13, 12, 14 },
    { 13, 11, 11, 13 },
    { 12, 10, 10, 12 },
    { 10, 9, 9, 11 },
    { 9, 8, 8, 10 },
    { 8, 7, 7, 9 },
    { 7, 7, 6, 8 },
    { 6, 6, 5, 8 },
    { 5, 5, 5, 7 },
    { 4, 5, 5, 6 },
    { 3, 4, 4, 5 },
    { 2, 4, 4, 4 },
    { 2, 4, 4, 3 },
    { 2, 3, 3, 2 },
    { 2, 3, 3, 2 },
    { 1, 2, 2, 2 },
    { 1, 2, 2, 2 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 2, 1 },
    { 1, 2, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
    { 1, 1, 1, 1 },
};

/* Exact for few slots, and then 2^bits steps to each doubling. */
static inline unsigned pullwise_step(uint32_t slots, unsigned bits) {
    unsigned shift = 0;
    while (slots >> shift >= 2u << bits) shift++;
    return (shift << bits) + (unsigned) (slots >> shift) - 1;
}
static inline float pullwise_expected_rate(const pullwise_t *state, int rung) {
    float rate, extra, halfway;
    PULLWISE_READ(rate, pullwise_rates[rung]);
    PULLWISE_READ(extra, pullwise_extra[rung][state->level]);
    PULLWISE_READ(halfway, pullwise_halfway[rung][state->level]);
    return rate + extra / ((float) state->slots_left + halfway);
}

/* Takes the rung that is expected to use up the queries left in the slots left. */
static inline void pullwise_pace(pullwise_t *state) {
    float affordable = (float) state->queries_left / (float) state->slots_left;
    int rung = state->rung;
    /* It slows down as it nears the reserve, so that the rest lasts through a long event. */
    float spare = (affordable - PULLWISE_RESERVED_RATE) / 0.1f;
    if (spare < 0.2f * affordable) spare = 0.2f * affordable;
    if (spare < affordable) affordable = spare;
    if (affordable > 0.4f) affordable = 0.4f;
    while (rung + 1 < PULLWISE_RUNGS
           && (affordable >= 1 || 2 * affordable > pullwise_expected_rate(state, rung) + pullwise_expected_rate(state, rung + 1))) rung++;
    while (rung > 0 && affordable < 1
           && 2 * affordable <= pullwise_expected_rate(state, rung - 1) + pullwise_expected_rate(state, rung)) rung--;
    state->rung = (uint8_t) rung;
}

static inline int pullwise_wants(pullwise_t *state) {
    uint8_t from;
    pullwise_pace(state);
    if ((float) state->queries_left <= PULLWISE_RESERVED_RATE * (float) (state->slots_left - 1)) return 0;
    if (state->age >= PULLWISE_MAX_AGE) return 1;
    PULLWISE_READ(from, pullwise_first[pullwise_step(state->age, 5)][state->level]);
    return state->rung >= from;
}

/* Call it once in each slot. If it says to pull, the query counts, answered or not. */
static inline int pullwise_pulls(pullwise_t *state) {
    int pulls;
    if (state->slots_left == 0) {
        state->slots_left = PULLWISE_WINDOW_SLOTS;
        state->queries_left = PULLWISE_WINDOW_QUERIES;
    }
    if (state->age < 0x7fffffffUL) state->age++;
    if (state->since_query < 0x7fffffffUL) state->since_query++;
    pulls = state->queries_left > 0 && pullwise_wants(state);
    state->slots_left--;
    if (pulls) {
        state->queries_left--;
        state->since_query = 0;
        state->unanswered = 1;
    }
    return pulls;
}

/* Call it when an answer arrives, which is taken to be PULLWISE_DELAY_SLOTS after its query left. */
static inline void pullwise_update(pullwise_t *state, double reading) {
    state->level = (uint8_t) pullwise_level(reading);
    state->age = PULLWISE_DELAY_SLOTS;
    state->unanswered = state->since_query + 1 <= PULLWISE_DELAY_SLOTS;
}

#endif
