;; Copies entries from several inputs to one output, lowest key first. interleave.ts has the layout.
(module
  (memory (export "memory") 1)

  ;; A knock-out tree has 16 bytes for each node: the winner's key, and at 8 the winner's leaf. The
  ;; final is at 16, and the nodes below the one at N are at 2N and 2N + 16. $span after its leaf, an
  ;; input has the address of its next entry, and of their end. An entry is a key, where its bytes
  ;; are, and how many.
  ;;
  ;; Starts with a leaf whose next entry is new, and goes on until the output reaches $full or the
  ;; winner has no more entries. Returns where the output ends.
  (func (export "interleave")
    (param $leaf i32) (param $span i32) (param $out i32) (param $full i32) (result i32)
    (local $entry i32) (local $node i32) (local $rival i32) (local $beaten i32)
    (local $from i32) (local $end i32) (local $key i64) (local $rivalKey i64)
    (local.set $entry (i32.load (i32.add (local.get $leaf) (local.get $span))))
    (loop $entries
      (local.set $key (i64.trunc_sat_f64_s (f64.load (local.get $entry))))
      (local.set $node (local.get $leaf))
      (block $played
        (loop $rounds
          (i64.store (local.get $node) (local.get $key))
          (i32.store offset=8 (local.get $node) (local.get $leaf))
          (br_if $played (i32.eq (local.get $node) (i32.const 16)))
          (local.set $rival (i32.xor (local.get $node) (i32.const 16)))
          (local.set $rivalKey (i64.load (local.get $rival)))
          ;; Of equal keys the left one wins. No branch: which input is next cannot be predicted.
          (local.set $beaten
            (i32.or
              (i64.lt_s (local.get $rivalKey) (local.get $key))
              (i32.and
                (i64.eq (local.get $rivalKey) (local.get $key))
                (i32.shr_u (local.get $node) (i32.const 4)))))
          (local.set $key (select (local.get $rivalKey) (local.get $key) (local.get $beaten)))
          (local.set $leaf
            (select (i32.load offset=8 (local.get $rival)) (local.get $leaf) (local.get $beaten)))
          (local.set $node (i32.and (i32.shr_u (local.get $node) (i32.const 1)) (i32.const -16)))
          (br $rounds)))
      (if (i32.ge_u (local.get $out) (local.get $full)) (then (return (local.get $out))))

      (local.set $node (i32.add (local.get $leaf) (local.get $span)))
      (local.set $entry (i32.load (local.get $node)))
      (local.set $from (i32.load offset=8 (local.get $entry)))
      (local.set $end (i32.add (local.get $out) (i32.load offset=12 (local.get $entry))))
      ;; 128 bytes a step, past the entry's end, so that most entries take the same branches.
      (loop $bytes
        (v128.store (local.get $out) (v128.load (local.get $from)))
        (v128.store offset=16 (local.get $out) (v128.load offset=16 (local.get $from)))
        (v128.store offset=32 (local.get $out) (v128.load offset=32 (local.get $from)))
        (v128.store offset=48 (local.get $out) (v128.load offset=48 (local.get $from)))
        (v128.store offset=64 (local.get $out) (v128.load offset=64 (local.get $from)))
        (v128.store offset=80 (local.get $out) (v128.load offset=80 (local.get $from)))
        (v128.store offset=96 (local.get $out) (v128.load offset=96 (local.get $from)))
        (v128.store offset=112 (local.get $out) (v128.load offset=112 (local.get $from)))
        (local.set $from (i32.add (local.get $from) (i32.const 128)))
        (local.set $out (i32.add (local.get $out) (i32.const 128)))
        (br_if $bytes (i32.lt_u (local.get $out) (local.get $end))))
      (local.set $out (local.get $end))
      (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
      (i32.store (local.get $node) (local.get $entry))
      (br_if $entries (i32.ne (local.get $entry) (i32.load offset=4 (local.get $node)))))
    (local.get $out)))
