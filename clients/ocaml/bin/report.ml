(* Prints diagnostics in the compiler's format, and counts them. *)

type t = {
  mutable checked : int;
  mutable skipped : int;
  mutable assumed : int;
  mutable errors : int;
  mutable failures : int;
}

let create () : t = { checked = 0; skipped = 0; assumed = 0; errors = 0; failures = 0 }

let say (kind : string) ({ file; line; first; last } : Span.t) (message : string) : unit =
  Printf.eprintf "File \"%s\", line %d, characters %d-%d:\n%s: %s\n%!" file line first last kind message

(* [subject] is the part of the answer that the message is about. *)
let error (t : t) (subject : Json.t) (message : string) : unit =
  t.errors <- t.errors + 1;
  say "Error" (Span.of_answer subject) message

let skip (t : t) (span : Span.t) (reason : string) : unit =
  t.skipped <- t.skipped + 1;
  say "Warning" span ("skipped, because of " ^ reason)

let failure (t : t) (file : string) (reason : string) : unit =
  t.failures <- t.failures + 1;
  Printf.eprintf "inhabit-ocaml: %s: %s\n%!" file reason

let refusal (t : t) (span : Span.t) (fault : Json.t) : unit =
  t.failures <- t.failures + 1;
  say "Error" span ("inhabit refused this match: " ^ Json.text "message" fault)

let missing_interfaces (t : t) (file : string) (modules : string list) : unit =
  t.assumed <- t.assumed + 1;
  Printf.eprintf
    "inhabit-ocaml: %s: warning: the types of %s count as abstract, since no .cmi file of this build was found; -I \
     adds a directory\n%!"
    file (String.concat ", " modules)

let limit (result : Json.t) : string = Json.text "message" (Json.member "limit" result)

(* [write] turns the patterns of an answer into OCaml. *)
type writer = Json.t list -> string list

let exhaustiveness (t : t) ~(write : writer) (result : Json.t) : unit =
  match Json.text "verdict" result with
  | "exhaustive" -> ()
  | "non_exhaustive" ->
      let cases = write (List.map (Json.member "pattern") (Json.items "missing" result)) in
      let more = if Json.text "missing_complete" result = "false" then "\n  (* and more *)" else "" in
      error t result (String.concat "\n  | " ("this match is not exhaustive. It lacks:" :: cases) ^ more)
  | _ -> error t result ("cannot tell whether this match is exhaustive: " ^ limit result)

let arm (t : t) ~(write : writer) (checks : Site.checks) (written : Site.arm) (result : Json.t) : unit =
  let error_if is_on message = if is_on then error t result message in
  (match Json.text "verdict" result with
  | "useful" | "refuted" -> ()
  | "redundant" -> error_if checks.redundant "this case is redundant"
  | "unreachable" -> error_if checks.unreachable "this case is unreachable"
  | "not_refuted" ->
      let witness = write [ Json.member "pattern" (Json.member "witness" result) ] in
      error_if true ("this case is not impossible: " ^ String.concat "" witness ^ " reaches it")
  | _ ->
      let matters = checks.unreachable || written.refutation in
      error_if matters ("cannot tell whether this case is used: " ^ limit result));
  let report_unused unused =
    if Span.of_answer unused <> Span.unwritten then error t unused "this alternative is unused"
  in
  if checks.unused_alternative then List.iter report_unused (Json.items "unused_alternatives" result)

(* A last arm that takes everything is proof enough, whatever happens to the value. *)
let rests_on_earlier_tests (site : Site.t) (result : Json.t) : bool =
  let is_proved = site.checks.missing && Json.text "verdict" result = "exhaustive" in
  let is_dead arm = List.mem (Json.text "verdict" arm) [ "redundant"; "unreachable"; "refuted" ] in
  (is_proved && not (List.exists Site.takes_all site.arms)) || List.exists is_dead (Json.items "arms" result)

let verdicts (t : t) ~(write : writer) (site : Site.t) (result : Json.t) : unit =
  t.checked <- t.checked + 1;
  if site.checks.missing then exhaustiveness t ~write result;
  List.iter2 (arm t ~write site.checks) site.arms (Json.items "arms" result);
  if Mutation.is_possible site && rests_on_earlier_tests site result then (
    t.assumed <- t.assumed + 1;
    say "Warning" (Span.of_answer result)
      "checked on the assumption that no guard or lazy value changes a matched mutable part")

let summary (t : t) : string = Printf.sprintf "%d matches checked, %d skipped, %d errors" t.checked t.skipped t.errors

let exit_status (t : t) ~(is_strict : bool) : int =
  if t.failures > 0 then 2 else if t.errors > 0 || (is_strict && t.skipped + t.assumed > 0) then 1 else 0
