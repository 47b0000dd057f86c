use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use jiff::ToSpan;
use jiff::civil::{Date, date};
use plumbline_hub_api::{Circle, Down, Id, Joined, Posture, Summary, Up};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::tungstenite::{self, Message, WebSocket};

use crate::database::Database;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn program(database: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_plumbline-hub"));
    command.args(["--database", database]).env("PLUMBLINE_LOG", "warn");
    command
}

pub struct Process {
    pub child: Child,
    pub address: String,
}

impl Process {
    pub fn start(database: &Database) -> Self {
        let mut child =
            program(&database.url).args(["--listen", "127.0.0.1:0"]).stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
        Self { child, address: line.unwrap().unwrap().rsplit('/').next().unwrap().into() }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// On PostgreSQL it is two processes, which wearers join by turns.
pub struct Hub {
    pub processes: Vec<Process>,
    pub database: Database,
    invitation: String,
    joined: usize,
}

impl Hub {
    pub fn start() -> Self {
        Self::on(Database::new())
    }

    pub fn on(database: Database) -> Self {
        let count = if database.url.starts_with("postgres") { 2 } else { 1 };
        let mut hub = Self {
            processes: (0..count).map(|_| Process::start(&database)).collect(),
            database,
            invitation: String::new(),
            joined: 0,
        };
        hub.invitation = hub.says(&["invite", "--uses", "10000"]);
        hub
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        program(&self.database.url).args(arguments).output().unwrap()
    }

    #[track_caller]
    pub fn says(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    pub fn nobody(&self) -> Wearer {
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .timeout_global(Some(PATIENCE));
        let address = self.processes[self.joined % self.processes.len()].address.clone();
        Wearer { agent: agent.max_idle_connections(0).build().into(), address, id: 0, token: String::new() }
    }

    pub fn join_with(&mut self, invitation: &str, name: &str) -> Result<Wearer, u16> {
        self.joined += 1;
        let nobody = self.nobody();
        let (status, body) = nobody.call("POST", "/v1/join", json!({"invitation": invitation, "name": name}));
        let Joined { account, token } = serde_json::from_str(&body).map_err(|_| status)?;
        Ok(Wearer { id: account, token, ..nobody })
    }

    pub fn join(&mut self, name: &str) -> Wearer {
        self.join_with(&self.invitation.clone(), name).unwrap()
    }
}

#[derive(Clone)]
pub struct Wearer {
    agent: ureq::Agent,
    pub address: String,
    pub id: Id,
    pub token: String,
}

impl Wearer {
    pub fn send(&self, method: &str, path: &str, body: &[u8]) -> Result<(u16, String), ureq::Error> {
        let mut request =
            ureq::http::Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        if !self.token.is_empty() {
            request = request.header("authorization", format!("Bearer {}", self.token));
        }
        let mut response =
            self.agent.run(request.header("content-type", "application/json").body(body).unwrap())?;
        Ok((response.status().as_u16(), response.body_mut().read_to_string()?))
    }

    pub fn call(&self, method: &str, path: &str, body: impl Serialize) -> (u16, String) {
        let body = Some(json!(body)).filter(|body| !body.is_null()).map(|body| body.to_string());
        self.send(method, path, body.unwrap_or_default().as_bytes()).unwrap()
    }

    #[track_caller]
    pub fn ok(&self, method: &str, path: &str, body: impl Serialize) -> Value {
        let (status, body) = self.call(method, path, body);
        assert_eq!(status, 200, "{method} {path}: {body}");
        serde_json::from_str(&body).unwrap_or_default()
    }

    #[track_caller]
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> T {
        serde_json::from_value(self.ok("GET", path, ())).unwrap()
    }

    pub fn circle(&self) -> Circle {
        self.get("/v1/circle")
    }

    pub fn ask(&self, other: &Self) {
        self.ok("POST", "/v1/friends", json!({"code": other.circle().friend_code}));
    }

    pub fn show(&self, other: &Self, sees_you: bool) {
        self.ok("PUT", &format!("/v1/friends/{}", other.id), json!({"sees_you": sees_you}));
    }

    /// Each then sees the other live.
    pub fn befriend(&self, other: &Self) {
        self.ask(other);
        other.show(self, true);
        self.show(other, true);
    }

    pub fn challenge(&self) -> Id {
        let today = jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date();
        let terms =
            json!({"title": "Best posture", "measure": "upright", "first": today, "last": today + 6.days()});
        self.ok("POST", "/v1/challenges", terms).as_i64().unwrap()
    }

    pub fn try_socket(&self) -> Result<Socket, u16> {
        let mut request = format!("ws://{}/v1/live", self.address).into_client_request().unwrap();
        request.headers_mut().insert("authorization", format!("Bearer {}", self.token).parse().unwrap());
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_nodelay(true).unwrap();
        let config = tungstenite::protocol::WebSocketConfig::default().read_buffer_size(4096);
        let mut socket = match tungstenite::client::client_with_config(request, stream, Some(config)) {
            Ok((socket, _)) => Socket(socket),
            Err(tungstenite::HandshakeError::Failure(tungstenite::Error::Http(response))) => {
                return Err(response.status().as_u16());
            }
            Err(error) => panic!("{error}"),
        };
        assert_eq!(socket.next(), Ok(Down::Changed));
        Ok(socket)
    }

    pub fn socket(&self) -> Socket {
        self.try_socket().unwrap()
    }
}

pub struct Socket(pub WebSocket<TcpStream>);

impl Socket {
    pub fn send(&mut self, up: Up) {
        self.0.send(Message::text(json!(up).to_string())).unwrap();
    }

    pub fn tilt(&mut self, tilt_deg: i16) {
        self.send(Up::Posture(Posture { tilt_deg, ..Posture::default() }));
    }

    /// Or why the hub closed it.
    pub fn next(&mut self) -> Result<Down, String> {
        let deadline = std::time::Instant::now() + PATIENCE;
        while std::time::Instant::now() < deadline {
            match self.0.read().map_err(|error| error.to_string())? {
                Message::Text(text) => return Ok(serde_json::from_str(&text).unwrap()),
                Message::Close(frame) => return Err(frame.unwrap().reason.to_string()),
                _ => {}
            }
        }
        panic!("only pings came");
    }

    /// The next message that a person sent.
    pub fn heard(&mut self) -> Result<Down, String> {
        std::iter::repeat_with(|| self.next()).find(|down| *down != Ok(Down::Changed)).unwrap()
    }
}

pub fn nth_date(number: u32) -> Date {
    date(2001, 1, 1) + i64::from(number).days()
}

pub fn summary(number: u32, worn_s: u32) -> Summary {
    Summary {
        date: nth_date(number),
        worn_s,
        activity_s: vec![0, worn_s],
        good_s: worn_s / 2,
        poor_s: worn_s / 4,
        slouches: 3,
        buzzes: 2,
        answered: 1,
        answer_s: 4,
        steps: number,
        longest_sit_s: 600,
    }
}

pub fn profile() -> Value {
    json!({"goals": [], "avatar": {"hair": 1, "cloth": 2, "worn": 5}})
}
