// One call of the library, on a thread of its own that never touches the interpreter. Python waits
// on a file descriptor, so it holds no lock meanwhile and handles its signals as ever.
#pragma once

#include <sys/eventfd.h>
#include <unistd.h>

#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

#include "salvo/verify.h"

namespace salvo::python {

class Task {
 public:
  using Outcome = std::variant<std::string, Result, Check, Replay>;
  using Work = std::function<Outcome(const Monitor&)>;

  explicit Task(Work work) : work_(std::move(work)) {}
  /// The thread is not waited for, because a forked child does not have it.
  ~Task() {
    if (thread_.joinable()) thread_.detach();
  }
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  /// `spent` seconds of the time limit have passed already.
  void start(double spent) {
    Monitor monitor;
    monitor.started -=
        std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::duration<double>(spent));
    thread_ = std::thread(
        [shared = shared_, work = std::move(work_), monitor] { shared->run(work, monitor); });
  }

  /// It is readable once the work has ended.
  [[nodiscard]] int descriptor() const { return shared_->ended; }
  [[nodiscard]] bool has_started() const { return thread_.joinable(); }
  void stop() { shared_->stop.request_stop(); }

  /// Returns those that have come since the last call.
  std::vector<std::string> take_messages() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->messages, {});
  }

  /// Returns the latest, if any has come since the last call.
  std::optional<Progress> take_progress() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->progress, std::nullopt);
  }

  /// Waits for the thread, and throws what the work has thrown. Call it once.
  Outcome finish() {
    thread_.join();
    if (shared_->error) std::rethrow_exception(shared_->error);
    return std::move(shared_->outcome);
  }

 private:
  struct Shared {
    Shared() {
      if (ended < 0) throw std::system_error(errno, std::generic_category(), "eventfd");
    }
    ~Shared() { close(ended); }
    Shared(const Shared&) = delete;
    Shared& operator=(const Shared&) = delete;

    void run(const Work& work, Monitor monitor) {
      monitor.stop = stop.get_token();
      monitor.on_message = [this](const std::string& message) {
        const std::scoped_lock lock(mutex);
        messages.push_back(message);
      };
      monitor.on_progress = [this](const Progress& reached) {
        const std::scoped_lock lock(mutex);
        progress = reached;
      };
      try {
        outcome = work(monitor);
      } catch (...) {
        error = std::current_exception();
      }
      eventfd_write(ended, 1);
    }

    int ended = eventfd(0, EFD_CLOEXEC);
    std::stop_source stop;
    std::mutex mutex;  ///< It guards the next two.
    std::vector<std::string> messages;
    std::optional<Progress> progress;
    Outcome outcome;
    std::exception_ptr error;
  };

  Work work_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  std::thread thread_;
};

}  // namespace salvo::python
