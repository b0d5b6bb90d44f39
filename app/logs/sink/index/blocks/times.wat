;; Makes floats into 32-bit offsets. As a loop in JavaScript, it spends a short job warming up.
(module
  (memory (export "memory") 1)

  ;; Overwrites the floats from address 0 to $end with their offsets from $base. Returns whether
  ;; each is exact, then the lowest and the highest.
  (func (export "narrow") (param $end i32) (param $base f64) (result i32 i32 i32)
    (local $at i32) (local $exact i32) (local $offset i32) (local $low i32) (local $high i32)
    (local $time f64)
    (local.set $exact (i32.const 1))
    (loop $times
      (local.set $time (f64.load (local.get $at)))
      (local.set $offset (i32.trunc_sat_f64_s (f64.sub (local.get $time) (local.get $base))))
      (if (f64.ne (f64.add (local.get $base) (f64.convert_i32_s (local.get $offset))) (local.get $time))
        (then (local.set $exact (i32.const 0))))
      (if (i32.lt_s (local.get $offset) (local.get $low)) (then (local.set $low (local.get $offset))))
      (if (i32.gt_s (local.get $offset) (local.get $high)) (then (local.set $high (local.get $offset))))
      (i32.store (i32.shr_u (local.get $at) (i32.const 1)) (local.get $offset))
      (local.set $at (i32.add (local.get $at) (i32.const 8)))
      (br_if $times (i32.lt_u (local.get $at) (local.get $end))))
    (local.get $exact)
    (local.get $low)
    (local.get $high)))
