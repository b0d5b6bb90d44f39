;; Merges inputs of times by a knock-out tree. merge.ts lays out the memory and keeps the inputs fed.
;;
;; The tree is at address 0, with 16 bytes a node: the winner's key (i64) and its leaf's address.
;; Node 1 is the final, and node N has the children 2N and 2N + 1. A $span after each leaf are
;; where its next offset is, where its offsets end, and its next id; after another, the base that
;; makes those offsets times (f64), and the time that comes after the leaf's own.
(module
  (memory (export "memory") 1)

  ;; Plays a leaf's next time up the tree. Then, while there is room before $full, stores the
  ;; winner's id at $out and plays the time after it, until a winner has none. Returns the new $out.
  (func (export "merge")
    (param $leaf i32) (param $span i32) (param $out i32) (param $full i32) (result i32)
    (local $input i32) (local $at i32) (local $node i32) (local $rival i32) (local $beaten i32)
    (local $key i64) (local $rivalKey i64) (local $bits i64)
    (local.set $input (i32.add (local.get $leaf) (local.get $span)))
    (local.set $at (i32.load (local.get $input)))
    (local.set $bits
      (i64.reinterpret_f64
        (f64.add
          (f64.load (local.get $at))
          (f64.load (i32.add (local.get $input) (local.get $span))))))
    (loop $entry
      ;; The bits of a float, with a negative one's flipped, order as integers do.
      (local.set $key
        (i64.xor
          (local.get $bits)
          (i64.shr_u (i64.shr_s (local.get $bits) (i64.const 63)) (i64.const 1))))
      ;; Fetched ahead, so that the next round of this input does not wait for it.
      (f64.store offset=8
        (i32.add (local.get $input) (local.get $span))
        (f64.add
          (f64.load offset=8 (local.get $at))
          (f64.load (i32.add (local.get $input) (local.get $span)))))

      (local.set $node (local.get $leaf))
      (loop $round
        (i64.store (local.get $node) (local.get $key))
        (i32.store offset=8 (local.get $node) (local.get $leaf))
        (if (i32.gt_u (local.get $node) (i32.const 16))
          (then
            (local.set $rival (i32.xor (local.get $node) (i32.const 16)))
            (local.set $rivalKey (i64.load (local.get $rival)))
            ;; A rival to the left also wins a tie. No branch: the outcome cannot be predicted.
            (local.set $beaten
              (i64.lt_s
                (i64.sub
                  (local.get $rivalKey)
                  (i64.extend_i32_u (i32.lt_u (local.get $rival) (local.get $node))))
                (local.get $key)))
            (local.set $key (select (local.get $rivalKey) (local.get $key) (local.get $beaten)))
            (local.set $leaf
              (select (i32.load offset=8 (local.get $rival)) (local.get $leaf) (local.get $beaten)))
            (local.set $node (i32.and (i32.shr_u (local.get $node) (i32.const 1)) (i32.const -16)))
            (br $round))))

      (if (i32.lt_u (local.get $out) (local.get $full))
        (then
          (local.set $input (i32.add (local.get $leaf) (local.get $span)))
          (local.set $bits (i64.load offset=8 (i32.add (local.get $input) (local.get $span))))
          (i32.store (local.get $out) (i32.load offset=8 (local.get $input)))
          (local.set $out (i32.add (local.get $out) (i32.const 4)))
          (i32.store offset=8
            (local.get $input)
            (i32.add (i32.load offset=8 (local.get $input)) (i32.const 1)))
          (local.set $at (i32.add (i32.load (local.get $input)) (i32.const 8)))
          (i32.store (local.get $input) (local.get $at))
          (br_if $entry (i32.lt_u (local.get $at) (i32.load offset=4 (local.get $input)))))))
    (local.get $out)))
