/*
 * The effect-aware table and its controller, exported by Pullwise 0.3.0. C99 or C++.
 *
 *     pullwise_t state;
 *     pullwise_start(&state, seed);
 *     once in each slot:
 *         if (pullwise_pulls(&state) && ask_sensor(&reading)) pullwise_update(&state, reading);
 *
 * It sends at most 300 queries in each 1500 slots, and allocates nothing.
 *
 * Holding reading 0: after a loss, try again in 4 slots, then every 3.
 * Holding reading 2: after a loss, try again in 5 slots, then 5, then every 4.
 * Holding reading 5: after a loss, try again in 5 slots, then every 4.
 * Holding reading 9: after a loss, try again in 3 slots, then 3, then 3, then every 2.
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
#define PULLWISE_MAX_AGE 16
#define PULLWISE_WINDOW_SLOTS 1500UL
#define PULLWISE_WINDOW_QUERIES 300UL
#define PULLWISE_DELAY_SLOTS 0UL

/* The last row also serves every greater age. */
#define PULLWISE_ROWS 7

static const double pullwise_chances[] PULLWISE_FLASH = { 0.0, 1.0, 0.02801092286244966 };

/* [age - 1][level], as an index into pullwise_chances: 0 is silent and 1 pulls. */
static const unsigned char pullwise_table[PULLWISE_ROWS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 0, 0, 1, 0 },
    { 0, 2, 1, 1 },
    { 0, 1, 1, 1 },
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

static const uint16_t pullwise_retry[PULLWISE_MAX_AGE][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 7, 6, 6, 5 },
    { 6, 6, 5, 4 },
    { 5, 6, 5, 4 },
    { 5, 5, 5, 4 },
    { 5, 5, 5, 3 },
    { 4, 5, 5, 3 },
    { 4, 5, 5, 3 },
    { 4, 5, 4, 3 },
    { 4, 5, 4, 3 },
    { 3, 5, 4, 3 },
    { 3, 4, 4, 3 },
    { 3, 4, 4, 3 },
    { 3, 4, 4, 3 },
    { 3, 4, 4, 2 },
    { 3, 4, 4, 2 },
    { 3, 4, 4, 2 },
};

/* The slots after which to ask again, if a query that left at this age and level gets no answer. */
static inline unsigned long pullwise_retry_slots(unsigned long age, unsigned level) {
    uint16_t slots;
    PULLWISE_READ(slots, pullwise_retry[age < 1 ? 0 : age > PULLWISE_MAX_AGE ? PULLWISE_MAX_AGE - 1 : age - 1][level]);
    return slots;
}

static const double pullwise_readings[PULLWISE_LEVELS] PULLWISE_FLASH = { 0.0, 2.0, 5.0, 9.0 };

/* The scenario has no edges, so a reading belongs to the level whose own is nearest. */
static inline unsigned pullwise_nearest_level(double reading) {
    unsigned level, nearest = 0;
    double least = 0;
    for (level = 0; level < PULLWISE_LEVELS; level++) {
        double own, distance;
        PULLWISE_READ(own, pullwise_readings[level]);
        distance = own > reading ? own - reading : reading - own;
        if (level == 0 || distance < least) {
            least = distance;
            nearest = level;
        }
    }
    return nearest;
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
#define PULLWISE_RUNGS 35

static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.0625f, 0.06567347f, 0.06991538f, 0.07347692f, 0.07793756f, 0.082666434f, 0.088056386f, 0.09297401f, 0.10052585f, 0.10914029f, 0.11718032f, 0.1267546f, 0.13789594f, 0.1484225f, 0.15884015f, 0.17428571f, 0.18749253f, 0.19850701f, 0.21935384f, 0.23765971f, 0.2554582f, 0.27862743f, 0.30093232f, 0.32313433f, 0.34726375f, 0.37377432f, 0.41497475f, 0.4525699f, 0.5211632f, 0.6214586f, 0.67380714f, 0.7914851f, 0.875629f, 0.98162484f, 1.0f };

/* From each level, a rung sends so many queries beyond its rate, half of them within so many slots. */
static const float pullwise_extra[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { -2.6682163E-16f, -2.406583E-16f, -2.0352489E-16f, 7.110048E-16f },
    { -0.0716449f, -0.06366779f, -0.052345913f, 0.22649157f },
    { -0.055312302f, -0.134958f, -0.116262004f, 0.43700522f },
    { -0.0066386284f, -0.18718436f, -0.16445477f, 0.5918948f },
    { 0.15075846f, -0.2493853f, -0.22896394f, 0.68850946f },
    { 0.37964395f, -0.30024654f, -0.28597838f, 0.75536424f },
    { 0.46972978f, -0.3445508f, -0.2985857f, 0.89228624f },
    { 0.40368316f, -0.3483515f, -0.29364133f, 0.9973735f },
    { 0.3925739f, -0.3821065f, -0.25653896f, 0.933395f },
    { 0.23740914f, -0.47041878f, -0.1007739f, 0.85917366f },
    { 0.111600995f, -0.3939958f, -0.1096339f, 0.7534284f },
    { 0.012268984f, -0.4317212f, 0.015397992f, 0.6724079f },
    { -0.027882177f, -0.34470242f, -0.0021170424f, 0.5365098f },
    { -0.09327135f, -0.30831295f, 0.062212657f, 0.43586656f },
    { -0.23449162f, -0.42183575f, 0.18563864f, 0.64411604f },
    { -0.40237302f, -0.26650718f, 0.24497011f, 0.52015036f },
    { -0.32605168f, -0.15225612f, 0.16105218f, 0.3596701f },
    { -0.42995307f, -0.2364678f, 0.34380683f, 0.41392726f },
    { -0.6670809f, -0.197739f, 0.34881377f, 0.64902025f },
    { -0.60495275f, -0.308049f, 0.5201456f, 0.54642195f },
    { -0.6364209f, -0.09199576f, 0.45503175f, 0.400169f },
    { -0.53834f, 0.13498813f, 0.31157613f, 0.20353092f },
    { -0.7292049f, -0.03718262f, 0.33644375f, 0.5420466f },
    { -0.9500501f, -0.14780234f, 0.6750639f, 0.62314737f },
    { -0.6811902f, -0.13723594f, 0.5882048f, 0.35905772f },
    { -0.73248976f, 0.25927153f, 0.51846063f, 0.15560356f },
    { -1.1859065f, -0.004146541f, 0.557608f, 0.8443162f },
    { -0.90176433f, -0.11544076f, 0.41852826f, 0.6841119f },
    { -1.4735031f, -0.3390368f, 1.3123453f, 0.8398124f },
    { -1.4962871f, 0.5757037f, 1.1344999f, 0.27356315f },
    { -0.65310407f, 0.6150595f, 0.71442986f, -0.43194348f },
    { -2.073768f, -0.23427436f, 1.0132669f, 1.5021106f },
    { -2.3451488f, -0.21067949f, 1.0852872f, 1.7169403f },
    { -0.35478616f, -0.039429788f, 0.15204233f, 0.2453657f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
};
static const float pullwise_halfway[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 25.635365f, 23.12168f, 19.554018f, 1.1376077E-14f },
    { 22.57618f, 20.062494f, 16.494833f, 19.694962f },
    { 17.05914f, 18.199745f, 15.678498f, 16.941046f },
    { 3.4574168f, 17.052542f, 14.981871f, 15.149962f },
    { 25.57829f, 16.154451f, 14.831616f, 13.905233f },
    { 17.864948f, 14.888432f, 14.180911f, 13.061597f },
    { 16.444557f, 14.026556f, 12.68447f, 11.936553f },
    { 17.071346f, 13.244792f, 11.669597f, 10.914148f },
    { 14.579666f, 13.190166f, 10.290236f, 10.796596f },
    { 12.964901f, 14.19669f, 5.7384667f, 11.037933f },
    { 10.864945f, 13.137043f, 6.4516597f, 10.7943735f },
    { 2.7987576f, 13.139451f, 0.12147877f, 11.16512f },
    { 0.20219724f, 11.978887f, 0.27705243f, 10.930748f },
    { 35.5247f, 11.463374f, 0.4191592f, 11.304748f },
    { 17.97809f, 11.410095f, 22.070375f, 11.2912245f },
    { 14.123932f, 10.940193f, 12.899404f, 12.503564f },
    { 13.209172f, 11.371207f, 12.876485f, 12.440715f },
    { 12.835443f, 10.025634f, 8.890891f, 15.03753f },
    { 12.275116f, 12.321578f, 11.381973f, 12.8158245f },
    { 11.936446f, 8.966888f, 7.239305f, 16.898134f },
    { 10.577434f, 27.408548f, 7.3320646f, 23.190487f },
    { 8.755733f, 3.4709096f, 8.011464f, 262.63226f },
    { 9.856136f, 0.12355808f, 10.383743f, 14.181419f },
    { 9.877128f, 26.319847f, 6.3699126f, 25.446775f },
    { 9.137381f, 10.598439f, 5.239564f, 1000.6059f },
    { 7.248041f, 3.1958573f, 6.0460744f, 0.41630352f },
    { 8.747407f, 0.009992273f, 9.960198f, 15.081485f },
    { 8.592544f, 0.2550783f, 8.824109f, 13.3512945f },
    { 8.490827f, 6.753072f, 3.9554923f, 1.6114192f },
    { 6.0677533f, 2.4870284f, 4.9010167f, 0.44019526f },
    { 3.9232838f, 3.3353162f, 3.5944777f, 2.9505026f },
    { 7.4777613f, 0.29599342f, 7.4669957f, 15.098616f },
    { 7.277626f, 0.24060358f, 8.726208f, 13.80499f },
    { 6.5169663f, 0.040167876f, 8.274346f, 13.353128f },
    { 0.0f, 0.0f, 0.0f, 0.0f },
};

/* [step of age][level], while no query is unanswered. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 33, 29, 28, 31 },
    { 30, 25, 23, 26 },
    { 27, 21, 19, 22 },
    { 24, 20, 17, 18 },
    { 21, 18, 15, 14 },
    { 19, 16, 14, 7 },
    { 16, 15, 13, 6 },
    { 12, 15, 12, 5 },
    { 8, 13, 11, 4 },
    { 6, 12, 11, 3 },
    { 5, 12, 10, 3 },
    { 5, 11, 9, 2 },
    { 5, 10, 9, 2 },
    { 4, 10, 9, 2 },
    { 4, 9, 8, 1 },
    { 4, 9, 8, 1 },
};

/* [step of the age at which the last query left * 13 + step of the wait][level], while one is. */
static const uint8_t pullwise_again[][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 34, 32, 32, 32 },
    { 32, 29, 27, 29 },
    { 29, 25, 24, 24 },
    { 25, 22, 20, 20 },
    { 21, 20, 18, 15 },
    { 18, 18, 16, 8 },
    { 15, 16, 15, 5 },
    { 6, 13, 12, 4 },
    { 5, 11, 10, 2 },
    { 4, 10, 9, 2 },
    { 4, 9, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 34, 32, 32, 32 },
    { 30, 29, 27, 27 },
    { 27, 24, 24, 22 },
    { 24, 20, 20, 17 },
    { 20, 19, 17, 10 },
    { 16, 17, 15, 6 },
    { 11, 15, 14, 5 },
    { 6, 13, 11, 3 },
    { 5, 11, 9, 2 },
    { 4, 9, 8, 1 },
    { 4, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 32, 32, 31, 32 },
    { 29, 27, 26, 26 },
    { 24, 24, 22, 20 },
    { 20, 20, 19, 15 },
    { 17, 18, 17, 6 },
    { 13, 16, 15, 5 },
    { 8, 15, 13, 4 },
    { 5, 12, 10, 3 },
    { 4, 10, 9, 2 },
    { 4, 9, 8, 1 },
    { 4, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 32, 32, 31, 31 },
    { 29, 27, 26, 24 },
    { 24, 24, 21, 18 },
    { 20, 20, 18, 11 },
    { 15, 18, 16, 6 },
    { 9, 15, 15, 5 },
    { 6, 14, 13, 4 },
    { 5, 11, 10, 2 },
    { 4, 9, 9, 1 },
    { 4, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 32, 32, 31, 30 },
    { 27, 26, 26, 24 },
    { 22, 22, 21, 17 },
    { 18, 20, 18, 8 },
    { 13, 17, 16, 5 },
    { 6, 15, 14, 4 },
    { 6, 13, 12, 3 },
    { 5, 11, 10, 2 },
    { 4, 9, 8, 1 },
    { 4, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 32, 31, 31, 29 },
    { 26, 26, 26, 23 },
    { 20, 21, 20, 15 },
    { 16, 19, 18, 6 },
    { 10, 16, 15, 5 },
    { 6, 15, 14, 4 },
    { 5, 13, 12, 3 },
    { 4, 10, 9, 2 },
    { 4, 9, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 31, 31, 30, 29 },
    { 26, 26, 25, 21 },
    { 20, 21, 20, 13 },
    { 15, 18, 18, 6 },
    { 8, 16, 15, 4 },
    { 6, 14, 13, 3 },
    { 5, 12, 11, 2 },
    { 4, 10, 9, 1 },
    { 4, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 30, 31, 30, 29 },
    { 24, 26, 24, 20 },
    { 18, 20, 20, 10 },
    { 11, 18, 18, 5 },
    { 6, 15, 15, 4 },
    { 5, 13, 13, 3 },
    { 5, 12, 11, 2 },
    { 4, 9, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 7, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 29, 30, 30, 28 },
    { 24, 25, 24, 19 },
    { 17, 20, 20, 8 },
    { 8, 18, 17, 5 },
    { 6, 15, 15, 4 },
    { 5, 13, 12, 2 },
    { 4, 11, 10, 2 },
    { 4, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 7, 7, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 29, 30, 30, 27 },
    { 22, 24, 24, 18 },
    { 15, 20, 20, 6 },
    { 7, 18, 17, 5 },
    { 5, 15, 15, 3 },
    { 5, 12, 12, 2 },
    { 4, 10, 10, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 7, 1 },
    { 3, 7, 7, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 29, 30, 30, 27 },
    { 21, 24, 24, 17 },
    { 15, 20, 20, 6 },
    { 6, 17, 17, 4 },
    { 5, 15, 14, 3 },
    { 4, 12, 11, 2 },
    { 4, 10, 9, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 8, 1 },
    { 3, 7, 7, 1 },
    { 2, 7, 6, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 29, 30, 30, 27 },
    { 20, 24, 24, 16 },
    { 13, 20, 20, 6 },
    { 6, 17, 17, 4 },
    { 5, 14, 14, 3 },
    { 4, 11, 11, 2 },
    { 4, 9, 9, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 7, 1 },
    { 2, 7, 7, 1 },
    { 2, 6, 6, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
    { 29, 30, 30, 27 },
    { 20, 24, 24, 16 },
    { 13, 20, 20, 6 },
    { 6, 17, 17, 4 },
    { 5, 14, 14, 3 },
    { 4, 11, 11, 2 },
    { 4, 9, 9, 1 },
    { 3, 8, 8, 1 },
    { 3, 8, 7, 1 },
    { 2, 7, 7, 1 },
    { 2, 6, 6, 1 },
    { 0, 0, 0, 0 },
    { 0, 0, 0, 0 },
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
    if (affordable > 1.0f) affordable = 1.0f;
    while (rung + 1 < PULLWISE_RUNGS
           && (affordable >= 1 || 2 * affordable > pullwise_expected_rate(state, rung) + pullwise_expected_rate(state, rung + 1))) rung++;
    while (rung > 0 && affordable < 1
           && 2 * affordable <= pullwise_expected_rate(state, rung - 1) + pullwise_expected_rate(state, rung)) rung--;
    state->rung = (uint8_t) rung;
}

static inline int pullwise_wants(pullwise_t *state) {
    uint8_t from;
    pullwise_pace(state);
    if (state->unanswered) {
        uint32_t wait = state->since_query;
        unsigned row;
        if (wait < 1) return 0;
        if (wait >= PULLWISE_MAX_AGE) return 1;
        row = pullwise_step(state->age > wait + 1 ? state->age - wait - 1 + 1 : 1, 2);
        if (row >= 13) row = 13 - 1;
        PULLWISE_READ(from, pullwise_again[row * 13 + pullwise_step(wait - 1 + 1, 2)][state->level]);
        return state->rung >= from;
    }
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
    state->level = (uint8_t) pullwise_nearest_level(reading);
    state->age = PULLWISE_DELAY_SLOTS;
    state->unanswered = state->since_query + 1 <= PULLWISE_DELAY_SLOTS;
}

#endif
