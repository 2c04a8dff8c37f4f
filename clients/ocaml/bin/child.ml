(* The [inhabit] on the PATH, as a child that answers each line with a line. *)

type t = in_channel * out_channel

let program : string = "inhabit"

let mentions (word : string) (line : string) : bool =
  match Misc.search_substring word line 0 with _ -> true | exception Not_found -> false

(* False if there is none, or one from before [--stdio]. *)
let is_available () : bool =
  let command = Filename.quote_command program [ "serve"; "--help" ] ~stdin:Filename.null ~stderr:Filename.null in
  let help = Unix.open_process_in command in
  let rec lines read = match input_line help with line -> lines (line :: read) | exception End_of_file -> read in
  let has_stdio = List.exists (mentions "--stdio") (lines []) in
  Unix.close_process_in help = WEXITED 0 && has_stdio

let start () : t =
  (* Writing to a child that has died must raise an exception, and not end this process without a word. *)
  if Sys.unix then Sys.set_signal Sys.sigpipe Signal_ignore;
  Unix.open_process_args program [| program; "serve"; "--stdio" |]

(* The child ends with its input. *)
let stop ((_, requests) as child : t) : Unix.process_status =
  close_out_noerr requests;
  Unix.close_process child

(* One that has broken off might not end by itself. If it has ended, the signal leaves its status as it is. *)
let abandon (child : t) : string =
  Unix.kill (Unix.process_pid child) Sys.sigkill;
  match stop child with
  | WEXITED status -> Printf.sprintf "`inhabit serve --stdio` exited with status %d before it answered" status
  | WSIGNALED _ | WSTOPPED _ -> "`inhabit serve --stdio` broke off before it answered"

(* After an error the child is gone. It reads a whole line before it writes, so neither side waits on a full pipe. *)
let ask ((answers, requests) as child : t) (request : Json.t) : (Json.t, string) result =
  let exchange () =
    Printf.fprintf requests "%s\n%!" (Json.to_string request);
    Json.of_string (input_line answers)
  in
  match exchange () with
  | Some answer -> Ok answer
  | None | (exception (End_of_file | Sys_error _)) -> Error (abandon child)
