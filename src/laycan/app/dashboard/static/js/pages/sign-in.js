import { get } from "app/api.js";
import { html } from "app/html.js";
import { storeKey } from "app/key.js";
import { Field, Form } from "app/ui/controls.js";
import { Card } from "app/ui/layout.js";

export function SignInPage({ onSignIn }) {
  async function signIn({ key, remember }) {
    await get("status", { key: key.trim() });
    storeKey(key.trim(), { remember });
    onSignIn();
  }
  return html`
    <div class="sign-in">
      <${Card} title="This service needs an API key">
        <${Form} submit="Sign in" onSubmit=${signIn}>
          <${Field} label="API key" name="key" type="password" required pattern=" *[!-~]+ *"
            hint="Whoever runs the service makes one with: laycan keys create" />
          <label><input type="checkbox" name="remember" /> Remember it on this device</label>
        <//>
      <//>
    </div>`;
}
