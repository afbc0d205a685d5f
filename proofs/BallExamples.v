(** The theorems on balls, applied: their hypotheses can be met, and the tests do accept. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Import BallReplay RoundingTest BallQuotient Horner.

Definition whole n := constant doubles n 0.
Definition exactly n := point doubles (whole n).

Lemma whole_value n : (Z.abs n <? 2 ^ 53)%Z && finite doubles (whole n) = true ->
  value (whole n) = IZR n.
Proof.
  intros [N%Z.ltb_lt F]%andb_prop. unfold whole. rewrite (tracks_constant n 0 F).
  apply constant_is; [apply Rmult_1_r|exact N|discriminate].
Qed.

Lemma exactly_holds n : (Z.abs n <? 2 ^ 53)%Z && finite doubles (whole n) = true ->
  holds (exactly n) (IZR n).
Proof. intros <-%whole_value. apply point_holds. Qed.

Ltac exact_input := apply exactly_holds; vm_compute; reflexivity.

Lemma accepted {T} (result : option T) (P : T -> Prop) :
  (if result then true else false) = true -> (forall z, result = Some z -> P z) ->
  exists z, result = Some z /\ P z.
Proof. destruct result; [eauto|discriminate]. Qed.

Ltac by_test theorem := apply accepted; [vm_compute; reflexivity|]; intros z; apply theorem.

Definition third := twofold_div (exactly 1) (exactly 3).

Lemma third_holds : holds third (1 / 3).
Proof. apply twofold_div_holds; exact_input. Qed.

Example four_ninths : exists z,
  twofold_round (twofold_add third (twofold_mul third third)) = Some z /\
  correctly_rounded 53 1024 z (1 / 3 + 1 / 3 * (1 / 3)).
Proof.
  by_test twofold_round_correct.
  exact (twofold_add_holds _ _ _ _ third_holds (twofold_mul_holds _ _ _ _ third_holds third_holds)).
Qed.

Example third_in_binary32 : exists z,
  twofold_round_narrow 24 128 third = Some z /\ correctly_rounded 24 128 z (1 / 3).
Proof. by_test twofold_round_narrow_correct. exact third_holds. Qed.

Example by_kernels : exists z,
  round_ball (ball_subtract third (whole 2) (ball_mul third third) (ball_invert (exactly 7))) =
    Some z /\
  correctly_rounded 53 1024 z (1 / 3 - value (whole 2) * (1 / 3 * (1 / 3) * (1 / 7))).
Proof.
  by_test round_ball_correct.
  apply (ball_subtract_holds _ _ _ _ _ _ _ third_holds
    (ball_mul_holds _ _ _ _ third_holds third_holds)).
  apply ball_invert_holds. exact_input.
Qed.

(** A quadratic on the span from 0 to 3, at 1. *)
Example by_horner : exists k,
  let sigma := (value (whole 1) - value (centre_of doubles (whole 0) (whole 3))) * bpow radix2 k in
  tracks (scale_of (whole 0) (whole 3)) (bpow radix2 k) /\ exists z,
  round_ball (on_span (whole 0) (whole 3) (whole 1) third [third; third]) = Some z /\
  correctly_rounded 53 1024 z (polynomial [1 / 3; 1 / 3; 1 / 3] sigma).
Proof.
  destruct (table_variable_small (whole 0) (whole 3) (value (whole 1))) as (k & Scale & Unit).
  - rewrite !whole_value by (vm_compute; reflexivity). lra.
  - vm_compute. reflexivity.
  - vm_compute. reflexivity.
  - exists k. split; [exact Scale|]. by_test round_ball_correct.
    apply (horner_holds _ _ _ _ _ _ _ _ Scale Unit third_holds); [|cbn [length]; lia].
    repeat (apply Forall2_cons; [exact third_holds|]). apply Forall2_nil.
Qed.
