// The lane operations of kernels/engine/scalar_lanes.h on Highway vectors.
#pragma once

#include <hwy/highway.h>

#include "kernels/engine/arena.h"
#include "kernels/engine/scalar_lanes.h"

namespace salvo::kernels::inline SALVO_TARGET {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;

template <class T>
struct PackMask {
  hn::Mask<Tag<T>> raw;

  friend SALVO_INLINE PackMask operator&&(PackMask a, PackMask b) {
    return {hn::And(a.raw, b.raw)};
  }
  friend SALVO_INLINE PackMask operator||(PackMask a, PackMask b) { return {hn::Or(a.raw, b.raw)}; }
  friend SALVO_INLINE PackMask operator!(PackMask a) { return {hn::Not(a.raw)}; }
  friend SALVO_INLINE bool any(PackMask a) { return !hn::AllFalse(Tag<T>(), a.raw); }
  friend SALVO_INLINE int count(PackMask a) {
    return static_cast<int>(hn::CountTrue(Tag<T>(), a.raw));
  }
};

/// A vector that reads like an integer. An integer converts to it by filling every lane.
template <class T>
struct Pack {
  using Raw = hn::Vec<Tag<T>>;
  using Mask = PackMask<T>;
  Raw raw;

  Pack() = default;
  SALVO_INLINE Pack(Raw lanes) : raw(lanes) {}
  SALVO_INLINE Pack(T value) : raw(hn::Set(Tag<T>(), value)) {}

  friend SALVO_INLINE Pack operator+(Pack a, Pack b) { return hn::Add(a.raw, b.raw); }
  friend SALVO_INLINE Pack operator-(Pack a, Pack b) { return hn::Sub(a.raw, b.raw); }
  friend SALVO_INLINE Pack operator*(Pack a, Pack b) { return hn::Mul(a.raw, b.raw); }
  friend SALVO_INLINE Pack operator>>(Pack a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
  friend SALVO_INLINE Mask operator<(Pack a, Pack b) { return {hn::Lt(a.raw, b.raw)}; }
  friend SALVO_INLINE Mask operator>(Pack a, Pack b) { return b < a; }
  friend SALVO_INLINE Mask operator<=(Pack a, Pack b) { return !(b < a); }
  friend SALVO_INLINE Mask operator>=(Pack a, Pack b) { return !(a < b); }
  friend SALVO_INLINE Mask operator==(Pack a, Pack b) { return {hn::Eq(a.raw, b.raw)}; }
  friend SALVO_INLINE Mask operator!=(Pack a, Pack b) { return !(a == b); }
  friend SALVO_INLINE Pack lesser(Pack a, Pack b) { return hn::Min(a.raw, b.raw); }
  friend SALVO_INLINE Pack greater(Pack a, Pack b) { return hn::Max(a.raw, b.raw); }
  friend SALVO_INLINE Pack choose(Mask condition, Pack yes, Pack no) {
    return hn::IfThenElse(condition.raw, yes.raw, no.raw);
  }
  friend SALVO_INLINE T least_lane(Pack a) { return hn::GetLane(hn::MinOfLanes(Tag<T>(), a.raw)); }
};

SALVO_INLINE Pack<int32_t> packed_distance(Pack<int32_t> a, Pack<int32_t> b) {
  const Tag<int16_t> halves;
  const Tag<int32_t> ints;
  const auto difference = hn::Sub(hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw));
  auto odd = hn::Zero(ints);
  const auto even =
      hn::ReorderWidenMulAccumulate(ints, difference, difference, hn::Zero(ints), odd);
  const auto square = hn::RearrangeToOddPlusEven(even, odd);
  // The root is far below 2^23, where adding that power leaves the nearest integer in the low bits.
  // Taking off a half first makes it the floor, or one less at an exact square; either will do.
  const Tag<float> reals;
  const auto shifted =
      hn::Add(hn::Sqrt(hn::ConvertTo(reals, square)), hn::Set(reals, 0x1p23F - 0.5F));
  const Pack<int32_t> root = hn::Sub(hn::BitCast(ints, shifted), hn::Set(ints, 0x4b000000));
  const Pack<int32_t> next = root + 1;
  return choose(root * next < Pack<int32_t>(square), next, greater(root, 0));
}

SALVO_INLINE Pack<int64_t> floored_distance(const double* x, const double* y, Pack<int64_t> a,
                                            Pack<int64_t> b, double factor, double offset) {
  const Tag<double> reals;
  const auto dx = hn::Sub(hn::GatherIndex(reals, x, a.raw), hn::GatherIndex(reals, x, b.raw));
  const auto dy = hn::Sub(hn::GatherIndex(reals, y, a.raw), hn::GatherIndex(reals, y, b.raw));
  const auto length = hn::Sqrt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
  const auto scaled = hn::Add(hn::Mul(length, hn::Set(reals, factor)), hn::Set(reals, offset));
  return hn::ConvertTo(Tag<int64_t>(), hn::Floor(scaled));
}

__attribute__((noinline)) inline Pack<int64_t> great_circle(const double* const* points,
                                                            Pack<int64_t> a, Pack<int64_t> b,
                                                            int halvings, double factor,
                                                            double offset) {
  const Tag<double> reals;
  const auto constant = [&](double value) { return hn::Set(reals, value); };
  auto square = hn::Zero(reals);
  for (int axis = 0; axis < 3; ++axis) {
    const auto side =
        hn::GatherIndex(reals, points[axis], a.raw) - hn::GatherIndex(reals, points[axis], b.raw);
    square = square + side * side;
  }
  for (int i = 0; i < halvings; ++i) {
    square = square / (constant(2) + constant(2) * hn::Sqrt(hn::Abs(constant(1) - square)));
    factor = 2 * factor;
  }
  const auto half = hn::Sqrt(square) * arcsine_series(square, constant);
  return hn::ConvertTo(Tag<int64_t>(), hn::Floor(half * constant(2 * factor) + constant(offset)));
}

SALVO_INLINE Pack<int64_t> rounded_up_product(Pack<int64_t> whole, double factor) {
  const Tag<double> reals;
  return hn::ConvertTo(Tag<int64_t>(),
                       hn::Ceil(hn::ConvertTo(reals, whole.raw) * hn::Set(reals, factor)));
}

template <int Stride, class Raw>
SALVO_INLINE Raw gather_words(const void* array, Raw index) {
  using T = hn::TFromV<Raw>;
#if HWY_TARGET <= HWY_AVX3
  // Highway's own gather starts from an undefined vector, so the compiler never merges equal ones.
  if constexpr (sizeof(T) == 4) {
    return {_mm512_mask_i32gather_epi32(_mm512_setzero_si512(), 0xffff, index.raw, array, Stride)};
  }
#endif
  const auto* const words = static_cast<const T*>(array);
  if constexpr (Stride == sizeof(T)) return hn::GatherIndex(Tag<T>(), words, index);
  return hn::GatherOffset(Tag<T>(), words, hn::ShiftLeft<Stride / 2>(index));
}

template <class T>
struct VectorLanes {
  using Int = T;
  using Vec = Pack<T>;
  using Mask = PackMask<T>;
  static constexpr int width = static_cast<int>(hn::MaxLanes(Tag<T>()));
  static_assert(width > 1 && width <= max_lanes);

  static SALVO_INLINE Vec counting_from(int start) { return Vec(hn::Iota(Tag<T>(), 0)) + start; }
  template <class Cell>
  static SALVO_INLINE Vec load(const Cell* from) {
    if constexpr (sizeof(Cell) == sizeof(T)) {
      return hn::LoadU(Tag<T>(), from);
    } else {
      using Bits = std::make_unsigned_t<Cell>;
      const auto cells = hn::LoadU(hn::Rebind<Bits, Tag<T>>(), reinterpret_cast<const Bits*>(from));
      return hn::BitCast(Tag<T>(), hn::PromoteTo(Tag<std::make_unsigned_t<T>>(), cells));
    }
  }
  /// It reads a whole T at each narrower cell, so their array needs spare ones at its end.
  template <class Cell>
  static SALVO_INLINE Vec gather(const Cell* array, Vec index) {
#if HWY_TARGET == HWY_AVX2
    // Eight loads are faster than AVX2's gather, and the compiler can merge or hoist equal ones.
    if constexpr (sizeof(T) == 4 && sizeof(Cell) < 4) {
      const auto low = [&](int pair) { return array[static_cast<int32_t>(index.raw.raw[pair])]; };
      const auto high = [&](int pair) { return array[index.raw.raw[pair] >> 32]; };
      return typename Vec::Raw{
          _mm256_setr_epi32(low(0), high(0), low(1), high(1), low(2), high(2), low(3), high(3))};
    }
#endif
    const auto words = gather_words<sizeof(Cell)>(array, index.raw);
    if constexpr (sizeof(Cell) == sizeof(T)) {
      return words;
    } else {
      return hn::And(words, hn::Set(Tag<T>(), (T{1} << (8 * sizeof(Cell))) - 1));
    }
  }
  /// A row of a few vectors is faster to permute than to gather from.
  template <class Cell>
  static SALVO_INLINE Vec look_up(const Cell* row, int length, Vec index) {
    constexpr int per_word = sizeof(T) / sizeof(Cell);  // NOLINT(bugprone-sizeof-expression)
    if constexpr (sizeof(T) == 4) {
      if (length <= 8 * width * per_word) {
        const Vec word = index >> (per_word / 2);
        const auto lane = hn::IndicesFromVec(Tag<T>(), hn::And(word.raw, Vec(width - 1).raw));
        Vec words = 0;
        for (int first = 0; first * per_word < length; first += width) {
          const auto cells = hn::LoadU(hn::Repartition<Cell, Tag<T>>(), row + first * per_word);
          const Vec permuted = hn::TableLookupLanes(hn::BitCast(Tag<T>(), cells), lane);
          words = choose(word < first, words, permuted);
        }
        if constexpr (per_word == 1) {
          return words;
        } else {
          const auto bits =
              hn::ShiftLeft<2 + sizeof(Cell)>(hn::And(index.raw, Vec(per_word - 1).raw));
          return hn::And(hn::Shr(words.raw, bits), Vec((1 << (8 * sizeof(Cell))) - 1).raw);
        }
      }
    }
    return gather(row, index);
  }
  static SALVO_INLINE void store_all(T* to, Vec value) { hn::StoreU(value.raw, Tag<T>(), to); }
  static SALVO_INLINE void store(T* to, Vec value, int wanted) {
    const Mask mask = counting_from(0) < wanted;
    if constexpr (HWY_TARGET <= HWY_AVX3) {
      hn::BlendedStore(value.raw, mask.raw, Tag<T>(), to);
    } else {
      // The masked store of AVX2 is microcoded on AMD processors.
      hn::StoreU(choose(mask, value, load(to)).raw, Tag<T>(), to);
    }
  }
  static SALVO_INLINE T first_of(Mask mask, Vec values) {
    if constexpr (HWY_TARGET <= HWY_AVX3) {
      return hn::GetLane(hn::Compress(values.raw, mask.raw));
    } else {
      T lanes[width];
      hn::StoreU(values.raw, Tag<T>(), lanes);
      return lanes[hn::FindKnownFirstTrue(Tag<T>(), mask.raw)];
    }
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
