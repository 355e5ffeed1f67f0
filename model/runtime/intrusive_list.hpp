#pragma once

namespace poolscope {

template <class Node>
struct ListLinks {
    Node* previous = nullptr;
    Node* next = nullptr;
};

/// A doubly linked list that owns nothing and never allocates. Node derives from ListLinks<Node>.
template <class Node>
class IntrusiveList {
public:
    [[nodiscard]] bool empty() const { return front_ == nullptr; }
    [[nodiscard]] Node* front() const { return front_; }
    [[nodiscard]] Node* back() const { return back_; }

// g++ cannot see that a node on the stack leaves the list before its function returns.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif
    void pushBack(Node& node) {
        node.previous = back_;
        node.next = nullptr;
        (back_ == nullptr ? front_ : back_->next) = &node;
        back_ = &node;
    }
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic pop
#endif

    void erase(Node& node) {
        (node.previous == nullptr ? front_ : node.previous->next) = node.next;
        (node.next == nullptr ? back_ : node.next->previous) = node.previous;
    }

private:
    Node* front_ = nullptr;
    Node* back_ = nullptr;
};

}  // namespace poolscope
