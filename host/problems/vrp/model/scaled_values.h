// A node and a type of vehicle in the integers that the kernels search. fields.h says how each
// number comes from the instance's.
#pragma once

#include <cstdint>

namespace salvo::vrp {

struct ScaledNode {
  int original;  ///< The node's number in the Instance.
  int home;      ///< The nearest depot.
  int64_t demand;
  int64_t pickup;
  int64_t service;
  int64_t ready;
  int64_t due;
  int64_t lateness_cost;  ///< This is negative where lateness is not allowed.
  int64_t setup;
  int64_t release;
  int64_t prize;  ///< This is negative where there is none.
};

struct ScaledType {
  int count;
  int start;
  int end;
  int64_t capacity;
  int64_t fixed_cost;
  int64_t unit_cost;
  int64_t ready;
  int64_t due;
  int64_t max_duration;
  int64_t max_length;
  int64_t max_travel;
  int64_t max_stops;
  int64_t max_reloads;
};

}  // namespace salvo::vrp
