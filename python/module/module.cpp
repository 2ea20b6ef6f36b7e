// Defines salvo._core: the types and functions of include/salvo, and what a build can do.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "bench/report/formats.h"
#include "bench/report/report.h"
#include "host/engine/run/result_file.h"
#include "host/engine/run/version.h"
#include "host/support/io/json_document.h"
#include "host/support/lp/program.h"
#include "python/module/task.h"
#include "python/module/text_caster.h"
#include "salvo/outputs.h"

namespace nb = nanobind;

namespace salvo::python {
namespace {

using Array = nb::ndarray<nb::ro, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

/// An input, with the arrays that its matrices view.
struct HeldInput {
  Input input;
  std::map<std::string, Array> arrays;
};

Matrix view_of(const Array& array) {
  Matrix view{{}, static_cast<int64_t>(array.shape(0)), static_cast<int64_t>(array.shape(1))};
  const auto has = [&]<class Cell>(Cell /*example*/) {
    if (array.dtype() != nb::dtype<Cell>()) return false;
    view.cells = static_cast<const Cell*>(array.data());
    return true;
  };
  if (has(double{}) || has(float{}) || has(int32_t{}) || has(int64_t{})) return view;
  throw nb::type_error("a matrix must have signed cells of 32 or 64 bits");
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto set = [](const char* name, const std::exception& error) {
    const nb::object kind = nb::module_::import_("salvo._errors").attr(name);
    PyErr_SetObject(kind.ptr(), nb::cast(std::string(error.what())).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set("InputError", error);
  } catch (const BackendError& error) {
    set("BackendError", error);
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), std::string(error.what())).ptr());
  }
}

void bind_arguments(nb::module_& module) {
  nb::class_<HeldInput>(module, "Input")
      .def(
          "__init__",
          [](HeldInput* self, std::string path, std::optional<std::string> content,
             std::map<std::string, Array> arrays, std::map<std::string, std::string> files) {
            Input input{std::move(path), std::move(content), {}, std::move(files)};
            for (const auto& [name, array] : arrays) input.matrices[name] = view_of(array);
            new (self) HeldInput{std::move(input), std::move(arrays)};
          },
          nb::arg("path"), nb::arg("content").none(), nb::arg("matrices"), nb::arg("files"));
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("problem", &Options::problem)
      .def_rw("algorithm", &Options::algorithm)
      .def_rw("improvement", &Options::improvement)
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("iterations", &Options::iterations)
      .def_rw("target", &Options::target)
      .def_rw("seed", &Options::seed)
      .def_rw("width", &Options::width)
      .def_rw("backend", &Options::backend)
      .def_rw("device", &Options::device)
      .def_rw("isa", &Options::isa)
      .def_rw("threads", &Options::threads)
      .def_rw("rounding", &Options::rounding)
      .def_rw("parameters", &Options::parameters)
      .def_rw("initial", &Options::initial)
      .def_rw("reading", &Options::reading)
      .def_rw("checkpoint", &Options::checkpoint)
      .def_rw("trials", &Options::trials)
      .def_rw("tuning", &Options::tuning)
      .def_rw("start", &Options::start)
      .def_rw("acceptance", &Options::acceptance)
      .def_rw("neighbourhoods", &Options::neighbourhoods)
      .def_rw("trace", &Options::trace)
      .def_rw("aim", &Options::aim);
  nb::class_<Outputs>(module, "Outputs")
      .def(nb::init<std::vector<std::string>, std::string, std::string, std::optional<double>>(),
           nb::arg("files"), nb::arg("plot"), nb::arg("feed"), nb::arg("interval").none());
}

void bind_outcomes(nb::module_& module) {
  nb::class_<Progress>(module, "Progress")
      .def_ro("seconds", &Progress::seconds)
      .def_ro("iteration", &Progress::iteration)
      .def_ro("objective", &Progress::objective);
  nb::class_<Result>(module, "Result").def_ro("json", &Result::json).def_ro("csv", &Result::csv);
  nb::class_<Check>(module, "Check")
      .def_ro("holds", &Check::holds)
      .def_ro("objective", &Check::objective)
      .def_ro("fault", &Check::fault)
      .def_ro("report", &Check::report);
  nb::class_<Replay>(module, "Replay")
      .def_ro("agrees", &Replay::agrees)
      .def_ro("is_of_other_release", &Replay::is_of_other_release)
      .def_ro("trajectory", &Replay::trajectory)
      .def_ro("report", &Replay::report);
}

/// The work copies its arguments, and the task keeps the arrays of its instance alive.
void bind_tasks(nb::module_& module) {
  nb::class_<Task>(module, "Task")
      .def("start", &Task::start)
      .def("fileno", &Task::descriptor)
      .def("has_started", &Task::has_started)
      .def("stop", &Task::stop)
      .def("take_messages", &Task::take_messages)
      .def("take_progress", &Task::take_progress)
      .def("finish", &Task::finish);
  using In = const HeldInput&;
  const auto bind = [&](const char* name, auto make) {
    module.def(name, make, nb::keep_alive<0, 1>());
  };
  bind("solve", [](In held, const Options& options, const Outputs& outputs) {
    return std::make_unique<Task>([=, instance = held.input](const Monitor& monitor) {
      return solve_input(instance, options, monitor, outputs);
    });
  });
  bind("check", [](In held, In other, const Options& options) {
    return std::make_unique<Task>(
        [=, instance = held.input, solution = other.input](const Monitor& monitor) {
          return check(instance, solution, options, monitor);
        });
  });
  bind("replay", [](In held, In other, const Options& options) {
    return std::make_unique<Task>(
        [=, instance = held.input, result = other.input](const Monitor& monitor) {
          return replay(result, instance, options, monitor);
        });
  });
  bind("render", [](In held, In other, const Options& options, const std::string& ending) {
    return std::make_unique<Task>(
        [=, instance = held.input, result = other.input](const Monitor& monitor) {
          return render(result, instance, ending, options, monitor);
        });
  });
  bind("save", [](In held, In other, const Options& options, const Outputs& outputs) {
    return std::make_unique<Task>(
        [=, instance = held.input, result = other.input](const Monitor& monitor) {
          save(result, instance, outputs, options, monitor);
          return std::string();
        });
  });
}

/// Returns the JSON of a file that has the keys of a result, in whatever form it was saved.
std::string read_result(const std::string& path) {
  const ResultFile stored(TextFile::read(path));
  std::ignore = stored.record(ResultFile::Use::replay);
  return indented_text(stored.file().json());
}

/// Returns the CSV of each table of a report, by its name, and the report's warnings.
nb::tuple report_tables(const std::string& folder) {
  const report::Document document = report::report_on(folder);
  std::map<std::string, std::string> tables;
  for (const report::Table& table : document.data) tables[table.name] = report::to_csv(table);
  return nb::make_tuple(tables, document.warnings);
}

std::map<std::string, std::string> kinds_of_reading_options() {
  constexpr const char* kinds[] = {"value", "file", "flag", "repeated"};
  std::map<std::string, std::string> all{{std::string(encoding_option.name), "value"}};
  for (const Problem& problem : problems()) {
    for (const ReadingOption& option : problem.reading_options)
      all[std::string(option.name)] = kinds[option.kind];
  }
  return all;
}

std::map<std::string, std::vector<std::string>> usable_algorithms() {
  std::map<std::string, std::vector<std::string>> all;
  for (const Problem& problem : problems()) {
    for (const Controller* algorithm : algorithms_of(problem)) {
      if (!algorithm->needs_solver || lp::has_solver())
        all[std::string(problem.name)].emplace_back(algorithm->name);
    }
  }
  return all;
}

std::vector<std::string> built_backends() {
  return {
      "cpu",
      "scalar",
#ifdef SALVO_WITH_CUDA
      "cuda",
#endif
#ifdef SALVO_WITH_EMULATED
      "emulated",
#endif
  };
}

}  // namespace
}  // namespace salvo::python

NB_MODULE(_core, module) {  // NOLINT: the macro takes the module by value.
  using namespace salvo::python;
  // A daemon thread may still hold some objects when the interpreter ends.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  bind_arguments(module);
  bind_outcomes(module);
  bind_tasks(module);
  module.def("read_config", salvo::read_config);
  module.def("read_result", read_result);
  module.def("write_file", [](const std::string& path, const std::string& content) {
    salvo::write_file(path, content);
  });
  module.def("report_tables", report_tables);
  module.attr("version") = salvo::version;
  module.attr("commit") = salvo::commit;
  module.attr("compiler") = salvo::compiler;
  module.attr("solver") = salvo::lp::solver_name();
  module.attr("backends") = built_backends();
  module.attr("algorithms") = usable_algorithms();
  module.attr("reading_options") = kinds_of_reading_options();
}
