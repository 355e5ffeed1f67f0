#pragma once

#include <cassert>

namespace poolscope {

template <class Node>
struct ListLinks {
    ListLinks* previous = nullptr;
    ListLinks* next = nullptr;
};

/// A doubly linked list that owns nothing and never allocates. Node derives from ListLinks<Node>.
/// It is a ring, so that a change has no branch to mispredict.
template <class Node>
class IntrusiveList {
public:
    IntrusiveList() = default;
    IntrusiveList(const IntrusiveList&) = delete;
    IntrusiveList& operator=(const IntrusiveList&) = delete;

    [[nodiscard]] bool empty() const { return ends_.next == &ends_; }

    // Each gives null if there is none.
    [[nodiscard]] Node* front() const { return nodeAt(ends_.next); }
    [[nodiscard]] Node* back() const { return nodeAt(ends_.previous); }
    [[nodiscard]] Node* after(const Node& node) const { return nodeAt(node.next); }

// g++ cannot see that a node on the stack leaves the list before its function returns.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif
    void pushBack(Node& node) {
        node.previous = ends_.previous;
        node.next = &ends_;
        ends_.previous->next = &node;
        ends_.previous = &node;
    }
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic pop
#endif

    void erase(Node& node) {
        assert(node.previous->next == &node && node.next->previous == &node);
        node.previous->next = node.next;
        node.next->previous = node.previous;
    }

private:
    Node* nodeAt(ListLinks<Node>* links) const {
        return links == &ends_ ? nullptr : static_cast<Node*>(links);
    }

    ListLinks<Node> ends_{&ends_, &ends_};
};

}  // namespace poolscope
