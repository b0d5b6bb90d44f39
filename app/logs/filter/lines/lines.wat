;; Runs an automaton over the lines of search.wat's haystack; line-search.ts has the addresses.
;; A state is the address of its row, which holds the next state for each byte. A state with bit 19
;; set comes after a line's end, and is the verdict on that line.
(module
  (import "search" "memory" (memory 1))
  (import "search" "findNewline" (func $findNewline (param i32 i32) (result i32)))
  (import "search" "findNeedle" (func $findNeedle (param i32 i32 i32) (result i32)))

  ;; The byte before the haystack is a line feed.
  (func $lineStart (param $at i32) (result i32)
    (local $hits i32)
    (loop $step
      (local.set $at (i32.sub (local.get $at) (i32.const 32)))
      (local.set $hits
        (i32.or
          (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (i8x16.splat (i32.const 10))))
          (i32.shl
            (i8x16.bitmask
              (i8x16.eq (v128.load offset=16 (local.get $at)) (i8x16.splat (i32.const 10))))
            (i32.const 16))))
      (br_if $step (i32.eqz (local.get $hits))))
    (i32.sub (i32.add (local.get $at) (i32.const 32)) (i32.clz (local.get $hits))))

  ;; If the state is a verdict, adds the start and the end of its line, and itself, to a list. The
  ;; list's first word is the address of its end.
  (func $report (param $list i32) (param $end i32) (param $state i32)
    (local $at i32)
    (if (i32.and (local.get $state) (i32.const 0x80000))
      (then
        (local.set $at (i32.load (local.get $list)))
        (i32.store (local.get $at) (call $lineStart (local.get $end)))
        (i32.store offset=4 (local.get $at) (local.get $end))
        (i32.store offset=8 (local.get $at) (local.get $state))
        (i32.store (local.get $list) (i32.add (local.get $at) (i32.const 12))))))

  ;; Goes on from a state to $to, and returns the state there.
  (func $run (param $list i32) (param $at i32) (param $to i32) (param $state i32) (result i32)
    (block $done
      (loop $bytes
        (br_if $done (i32.ge_u (local.get $at) (local.get $to)))
        (local.set $state
          (i32.load
            (i32.add (local.get $state) (i32.shl (i32.load8_u (local.get $at)) (i32.const 2)))))
        (if (i32.and (local.get $state) (i32.const 0x80000))
          (then (call $report (local.get $list) (local.get $at) (local.get $state))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $bytes)))
    (local.get $state))

  ;; Each step waits for the load before it, so four runs of lines are read side by side: $a..$b,
  ;; $b..$c, $c..$d and $d..$to. Each has at least $steps bytes, and a list $apart from the last.
  (func (export "runAll")
    (param $a i32) (param $b i32) (param $c i32) (param $d i32) (param $to i32) (param $steps i32)
    (param $start i32) (param $list i32) (param $apart i32)
    (local $i i32) (local $sa i32) (local $sb i32) (local $sc i32) (local $sd i32)
    (local $lb i32) (local $lc i32) (local $ld i32)
    (local.set $sa (local.tee $sb (local.tee $sc (local.tee $sd (local.get $start)))))
    (local.set $lb (i32.add (local.get $list) (local.get $apart)))
    (local.set $lc (i32.add (local.get $lb) (local.get $apart)))
    (local.set $ld (i32.add (local.get $lc) (local.get $apart)))
    (block $done
      (loop $verdicts
        ;; No call stands in this loop, so that all of it stays in registers.
        (loop $bytes
          (br_if $done (i32.eq (local.get $i) (local.get $steps)))
          (local.set $sa
            (i32.load
              (i32.add
                (local.get $sa)
                (i32.shl (i32.load8_u (i32.add (local.get $a) (local.get $i))) (i32.const 2)))))
          (local.set $sb
            (i32.load
              (i32.add
                (local.get $sb)
                (i32.shl (i32.load8_u (i32.add (local.get $b) (local.get $i))) (i32.const 2)))))
          (local.set $sc
            (i32.load
              (i32.add
                (local.get $sc)
                (i32.shl (i32.load8_u (i32.add (local.get $c) (local.get $i))) (i32.const 2)))))
          (local.set $sd
            (i32.load
              (i32.add
                (local.get $sd)
                (i32.shl (i32.load8_u (i32.add (local.get $d) (local.get $i))) (i32.const 2)))))
          (local.set $i (i32.add (local.get $i) (i32.const 1)))
          (br_if $bytes
            (i32.eqz
              (i32.and
                (i32.or
                  (i32.or (local.get $sa) (local.get $sb))
                  (i32.or (local.get $sc) (local.get $sd)))
                (i32.const 0x80000)))))
        (local.set $i (i32.sub (local.get $i) (i32.const 1)))
        (call $report (local.get $list) (i32.add (local.get $a) (local.get $i)) (local.get $sa))
        (call $report (local.get $lb) (i32.add (local.get $b) (local.get $i)) (local.get $sb))
        (call $report (local.get $lc) (i32.add (local.get $c) (local.get $i)) (local.get $sc))
        (call $report (local.get $ld) (i32.add (local.get $d) (local.get $i)) (local.get $sd))
        (local.set $i (i32.add (local.get $i) (i32.const 1)))
        (br $verdicts)))
    (drop
      (call $run
        (local.get $list) (i32.add (local.get $a) (local.get $i)) (local.get $b) (local.get $sa)))
    (drop
      (call $run
        (local.get $lb) (i32.add (local.get $b) (local.get $i)) (local.get $c) (local.get $sb)))
    (drop
      (call $run
        (local.get $lc) (i32.add (local.get $c) (local.get $i)) (local.get $d) (local.get $sc)))
    (drop
      (call $run
        (local.get $ld) (i32.add (local.get $d) (local.get $i)) (local.get $to) (local.get $sd))))

  ;; Reads only the lines that hold the needle, from the state $start, unless that is a verdict
  ;; already. A line that is given none gets $otherwise.
  (func (export "runAtNeedle")
    (param $at i32) (param $to i32) (param $length i32) (param $start i32) (param $otherwise i32)
    (param $list i32)
    (local $end i32) (local $state i32)
    (loop $lines
      (local.set $at (call $findNeedle (local.get $at) (local.get $to) (local.get $length)))
      (if (i32.eq (local.get $at) (local.get $to)) (then (return)))
      (local.set $end (call $findNewline (local.get $at) (local.get $to)))
      (if (i32.and (local.get $start) (i32.const 0x80000))
        (then (call $report (local.get $list) (local.get $end) (local.get $start)))
        (else
          (local.set $state
            (call $run
              (local.get $list)
              (call $lineStart (local.get $at))
              (i32.add (local.get $end) (i32.const 1))
              (local.get $start)))
          (if (i32.eq (local.get $state) (local.get $start))
            (then (call $report (local.get $list) (local.get $end) (local.get $otherwise))))))
      (local.set $at (i32.add (local.get $end) (i32.const 1)))
      (br $lines))))
