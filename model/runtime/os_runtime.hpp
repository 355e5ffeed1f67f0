#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

#include "time.hpp"

namespace poolscope {

/// A thread of the operating system, with Java's park permit and interrupt flag.
class OsThread {
public:
    /// The thread does not run until a pool starts it.
    OsThread(std::string name, std::function<void()> body)
        : name_(std::move(name)), body_(std::move(body)) {}
    OsThread(const OsThread&) = delete;
    OsThread& operator=(const OsThread&) = delete;
    ~OsThread() { join(); }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool isAlive() const { return alive_; }
    [[nodiscard]] bool hasStarted() const { return started_; }

    /// Waits for the body's end, if it was started.
    void join() {
        std::unique_lock lock(mutex_);
        std::thread thread = std::move(thread_);
        lock.unlock();
        if (thread.joinable()) thread.join();
    }

private:
    friend struct OsRuntime;

    static inline thread_local OsThread* current = nullptr;

    std::string name_;
    std::function<void()> body_;
    std::atomic<bool> started_ = false;
    std::atomic<bool> alive_ = false;
    std::atomic<bool> interrupted_ = false;

    std::mutex mutex_;
    std::condition_variable woken_;
    bool permit_ = false;  // mutex_
    std::thread thread_;   // mutex_
};

/// The Runtime of real threads and the real clock.
struct OsRuntime {
    using Thread = OsThread;
    using Mutex = std::mutex;
    template <class T>
    using Atomic = std::atomic<T>;
    template <class T>
    using Counter = std::atomic<T>;

    template <class T>
    static T peek(const Atomic<T>& atomic) {
        return atomic.load();
    }

    static Nanos now() {
        return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch())
            .count();
    }

    static Thread& self() {
        if (Thread::current != nullptr) return *Thread::current;
        static thread_local Thread adopted("caller", nullptr);
        return adopted;
    }

    static std::shared_ptr<Thread> newThread(std::string name, std::function<void()> body) {
        return std::make_shared<Thread>(std::move(name), std::move(body));
    }

    static bool start(Thread& thread) {
        const std::lock_guard lock(thread.mutex_);
        if (thread.started_.exchange(true)) return false;
        thread.alive_ = true;
        try {
            thread.thread_ = std::thread([&thread] {
                Thread::current = &thread;
                thread.body_();
                thread.alive_ = false;
            });
            return true;
        } catch (const std::exception&) {  // No thread, or no memory for one.
            thread.alive_ = false;
            return false;
        }
    }

    static void parkUntil(Nanos deadline) {
        Thread& thread = self();
        std::unique_lock lock(thread.mutex_);
        while (!thread.permit_ && !thread.interrupted_ && now() < deadline) {
            thread.woken_.wait_for(
                lock, std::chrono::nanoseconds(std::min(deadline - now(), kLongestWait)));
        }
        thread.permit_ = false;
    }

    static void unpark(Thread& thread) {
        const std::lock_guard lock(thread.mutex_);
        thread.permit_ = true;
        thread.woken_.notify_one();
    }

    static void interrupt(Thread& thread) {
        const std::lock_guard lock(thread.mutex_);
        thread.interrupted_ = true;
        thread.woken_.notify_one();
    }

    static bool isInterrupted(const Thread& thread) { return thread.interrupted_; }
    static bool takeInterrupt() { return self().interrupted_.exchange(false); }

    static bool sleep(Nanos length) {
        const Nanos deadline = after(now(), length);
        while (!takeInterrupt()) {
            if (now() >= deadline) return true;
            parkUntil(deadline);
        }
        return false;
    }

private:
    /// Keeps the standard library's own deadline arithmetic from overflowing.
    static constexpr Nanos kLongestWait = kSecond * 3600 * 24;
};

}  // namespace poolscope
