import { createContext } from "preact";
import { useContext } from "preact/hooks";

/** The service's answer to GET /v1/status. */
export const ServiceStatus = createContext(null);

export const useCanWrite = () => useContext(ServiceStatus).scope === "write";
