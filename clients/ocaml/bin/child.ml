(* The [inhabit] on the PATH, as a child that answers each line with a line. *)

type t = in_channel * out_channel

let program : string = "inhabit"

let mentions (word : string) (line : string) : bool =
  match Misc.search_substring word line 0 with _ -> true | exception Not_found -> false

exception Silent

(* Raises [Silent] if [wait] takes longer. Windows has no alarm, and so no limit. *)
let within ~(seconds : int) (wait : unit -> 'a) : 'a =
  if not Sys.unix then wait ()
  else (
    Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Silent));
    ignore (Unix.alarm seconds);
    match wait () with
    | result -> ignore (Unix.alarm 0); result
    | exception failure -> ignore (Unix.alarm 0); raise failure)

let silence (flag : string) ~(seconds : int) : string =
  Printf.sprintf "`inhabit serve %s` gave no answer in %d s; --timeout sets how long to wait" flag seconds

(* False if there is none, or one from before [--stdio]. *)
let is_available ~(seconds : int) : (bool, string) result =
  let command = Filename.quote_command program [ "serve"; "--help" ] ~stdin:Filename.null ~stderr:Filename.null in
  let help = Unix.open_process_in (if Sys.unix then "exec " ^ command else command) in
  let pid = Unix.process_in_pid help in
  let rec lines read = match input_line help with line -> lines (line :: read) | exception End_of_file -> read in
  let knows_stdio () =
    let has_stdio = List.exists (mentions "--stdio") (lines []) in
    Unix.close_process_in help = WEXITED 0 && has_stdio
  in
  match within ~seconds knows_stdio with
  | knows -> Ok knows
  | exception Silent -> Unix.kill pid Sys.sigkill; Error (silence "--help" ~seconds)

let start () : t =
  (* Writing to a child that has died must raise an exception, and not end this process without a word. *)
  if Sys.unix then Sys.set_signal Sys.sigpipe Signal_ignore;
  Unix.open_process_args program [| program; "serve"; "--stdio" |]

let close ((_, requests) as child : t) : Unix.process_status =
  close_out_noerr requests;
  Unix.close_process child

(* The child should end with its input. Its answers stand if it does not. *)
let stop ~(seconds : int) (child : t) : unit =
  let pid = Unix.process_pid child in
  try ignore (within ~seconds (fun () -> close child)) with Silent -> Unix.kill pid Sys.sigkill

(* One that has broken off might not end by itself. If it has ended, the signal leaves its status as it is. *)
let abandon ((_, requests) as child : t) : string =
  Unix.kill (Unix.process_pid child) Sys.sigkill;
  (* Its own children may keep the pipe open, and never read the rest of a request. *)
  if Sys.unix then Unix.set_nonblock (Unix.descr_of_out_channel requests);
  match close child with
  | WEXITED status -> Printf.sprintf "`inhabit serve --stdio` exited with status %d before it answered" status
  | WSIGNALED _ | WSTOPPED _ -> "`inhabit serve --stdio` broke off before it answered"

(* After an error the child is gone. It reads a whole line before it writes, so neither side waits on a full pipe. *)
let ask ~(seconds : int) ((answers, requests) as child : t) (request : Json.t) : (Json.t, string) result =
  let exchange () =
    Printf.fprintf requests "%s\n%!" (Json.to_string request);
    Json.of_string (input_line answers)
  in
  match within ~seconds exchange with
  | Some answer -> Ok answer
  | None | (exception (End_of_file | Sys_error _)) -> Error (abandon child)
  | exception Silent -> ignore (abandon child); Error (silence "--stdio" ~seconds)
