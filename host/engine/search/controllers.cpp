#include "host/engine/search/controllers.h"

namespace salvo {

std::span<const Controller> controllers() {
  static const Controller all[] = {ils_controller(),  ga_controller(),      sa_controller(),
                                   tabu_controller(), memetic_controller(), descent_controller(),
                                   rvnd_controller()};
  return all;
}

}  // namespace salvo
